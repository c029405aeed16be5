import { FrameKind, MAX_TIMING_BYTES, MeasureField } from '@cellmos/assembly/layout';
import { TraceField } from '@cellmos/assembly/playout/layout';
import { TimingError } from '../measure.ts';
import { playoutInstance } from './instance.ts';
import { POLICIES, type Policy } from './policies.ts';

export interface TimingWindow {
  timing: Uint8Array;
  clockHz: number;
  /** When its first packet arrived. */
  startUs: number;
}

export interface ReplayOptions {
  policy: Policy;
  bufferMs: number;
  /** Given every packet but events, in order of arrival. */
  onPacket?: (packet: ReplayedPacket) => void;
}

/** Times count from the first window's start, and sequence numbers run on across windows. */
export interface ReplayedPacket {
  /** Its index among the windows given. */
  window: number;
  timeMs: number;
  seq: number;
  /** How many events took sequence numbers so far. */
  events: number;
  isSpeech: boolean;
  marker: boolean;
  /** The one-way delay, less an unknown constant. */
  transitMs: number;
  /** The greatest transit that would have been in time. */
  playoutMs: number;
  late: boolean;
}

/** See `MeasureField`. */
export interface ReplayedWindow {
  bufferDelayMs: number;
  missing: number;
  recovered: number;
  speechExpected: number;
  speechLost: number;
  speechDiscarded: number;
  burstRatio: number;
}

/** Plays one stream's windows, in time order, through a policy that keeps its state between them. */
export function replayStream(
  windows: readonly TimingWindow[],
  { policy, bufferMs, onPacket }: ReplayOptions,
): ReplayedWindow[] {
  const instance = playoutInstance();
  const { call } = instance;
  const get = instance.reader(call.measureRecord);
  const put = instance.writer(call.measureRecord);
  const traced = instance.reader(call.traceTable);
  const field = (index: number, name: TraceField): number =>
    traced(index * TraceField.Count + name);
  const firstUs = windows[0]?.startUs ?? 0;
  const leadIn = { transitMs: 0, seq: 0 };
  let events = 0;

  put(MeasureField.Policy, POLICIES.indexOf(policy));
  put(MeasureField.BufferMs, bufferMs);
  put(MeasureField.PauseFromMs, Infinity);
  put(MeasureField.PauseToMs, -Infinity);
  put(MeasureField.JitterMs, 0);
  put(MeasureField.QueuedMs, 0);
  put(MeasureField.PacketTicks, 0);

  function trace(window: number, startMs: number): void {
    const originMs = startMs - field(0, TraceField.TimeMs);
    const { transitMs: originTransitMs, seq: originSeq } = leadIn;
    for (let index = 0; index < get(MeasureField.Packets); index++) {
      const kind: FrameKind = field(index, TraceField.Kind);
      const seq = originSeq + field(index, TraceField.Seq);
      leadIn.seq = Math.max(leadIn.seq, seq);
      leadIn.transitMs = originTransitMs + field(index, TraceField.TransitMs);
      if (kind === FrameKind.Event) {
        events++;
        continue;
      }
      onPacket?.({
        window,
        timeMs: originMs + field(index, TraceField.TimeMs),
        seq,
        events,
        isSpeech: kind === FrameKind.Speech,
        marker: field(index, TraceField.Marker) !== 0,
        transitMs: leadIn.transitMs,
        playoutMs: originTransitMs + field(index, TraceField.PlayoutMs),
        late: field(index, TraceField.Late) !== 0,
      });
    }
  }

  return windows.map(({ timing, clockHz, startUs }, window) => {
    if (timing.length > MAX_TIMING_BYTES) {
      throw new TimingError(`timing of ${timing.length} bytes is over ${MAX_TIMING_BYTES}`);
    }
    instance.bytes.set(timing, call.timingInput.value);
    put(MeasureField.ClockHz, clockHz);
    call.replayNext(window > 0);
    if (!call.measure(timing.length)) {
      throw new TimingError(`timing of ${timing.length} bytes does not decode`);
    }
    if (onPacket) trace(window, (startUs - firstUs) / 1000);
    return {
      bufferDelayMs: get(MeasureField.BufferDelayMs),
      missing: get(MeasureField.Missing),
      recovered: get(MeasureField.Recovered),
      speechExpected: get(MeasureField.SpeechExpected),
      speechLost: get(MeasureField.SpeechLost),
      speechDiscarded: get(MeasureField.SpeechDiscarded),
      burstRatio: get(MeasureField.BurstRatio),
    };
  });
}
