import { MAX_TIMING_BYTES, MeasureField } from '@cellmos/assembly/layout';
import { Instance } from './instance.ts';
import { POLICIES, type Policy } from './playout/policies.ts';
import { basisName, type PriorityBasis } from './priority/settings.ts';

/** What one window hands to the next, so that each can be measured on its own. */
export interface RunningState {
  /** RFC 3550's J. */
  jitterMs: number;
  /** How far above the least recent delay the last packet arrived. */
  queuedMs: number;
  /** The timestamp step within a talkspurt, or 0 while it is unknown. */
  packetTicks: number;
}

export interface MeasureOptions {
  clockHz: number;
  /** The emulated jitter buffer, `fixed` by default, and the depth of a fixed one. */
  policy?: Policy;
  bufferMs: number;
  state: RunningState;
  /** A hold, in ms from the window's first packet. A silence that touches it is no fault. */
  pause?: { fromMs: number; toMs: number } | undefined;
}

/** See `MeasureField` for the fields. */
export interface Measurement {
  /** As the window ends. */
  state: RunningState;
  packets: number;
  missing: number;
  recovered: number;
  reordered: number;
  discarded: number;
  bufferDelayMs: number;
  speechExpected: number;
  speechLost: number;
  speechDiscarded: number;
  priorityExpected: number;
  priorityLost: number;
  priorityDiscarded: number;
  priorityBasis: PriorityBasis;
  burstRatio: number;
  bursts: number;
  burstPackets: number;
  burstLost: number;
  longestGapMs: number;
  leadingGapMs: number;
  jitterSamples: number;
  jitterSumMs: number;
  jitterMaxMs: number;
  mode: number;
  spanTicks: number;
  spanMs: number;
}

export class TimingError extends Error {}

export function measurerOn(
  instance: Instance,
): (timing: Uint8Array, options: MeasureOptions) => Measurement {
  const get = instance.reader(instance.call.measureRecord);
  const put = instance.writer(instance.call.measureRecord);
  const inputAt = instance.call.timingInput.value;

  return (timing, { clockHz, policy = 'fixed', bufferMs, state, pause }) => {
    if (timing.length > MAX_TIMING_BYTES) {
      throw new TimingError(`timing of ${timing.length} bytes is over ${MAX_TIMING_BYTES}`);
    }
    instance.bytes.set(timing, inputAt);
    put(MeasureField.ClockHz, clockHz);
    put(MeasureField.Policy, POLICIES.indexOf(policy));
    put(MeasureField.BufferMs, bufferMs);
    put(MeasureField.PauseFromMs, pause?.fromMs ?? Infinity);
    put(MeasureField.PauseToMs, pause?.toMs ?? -Infinity);
    put(MeasureField.JitterMs, state.jitterMs);
    put(MeasureField.QueuedMs, state.queuedMs);
    put(MeasureField.PacketTicks, state.packetTicks);
    if (!instance.call.measure(timing.length)) {
      throw new TimingError(`timing of ${timing.length} bytes does not decode`);
    }
    return {
      state: {
        jitterMs: get(MeasureField.JitterMs),
        queuedMs: get(MeasureField.QueuedMs),
        packetTicks: get(MeasureField.PacketTicks),
      },
      packets: get(MeasureField.Packets),
      missing: get(MeasureField.Missing),
      recovered: get(MeasureField.Recovered),
      reordered: get(MeasureField.Reordered),
      discarded: get(MeasureField.Discarded),
      bufferDelayMs: get(MeasureField.BufferDelayMs),
      speechExpected: get(MeasureField.SpeechExpected),
      speechLost: get(MeasureField.SpeechLost),
      speechDiscarded: get(MeasureField.SpeechDiscarded),
      priorityExpected: get(MeasureField.PriorityExpected),
      priorityLost: get(MeasureField.PriorityLost),
      priorityDiscarded: get(MeasureField.PriorityDiscarded),
      priorityBasis: basisName(get(MeasureField.PriorityBasis)),
      burstRatio: get(MeasureField.BurstRatio),
      bursts: get(MeasureField.Bursts),
      burstPackets: get(MeasureField.BurstPackets),
      burstLost: get(MeasureField.BurstLost),
      longestGapMs: get(MeasureField.LongestGapMs),
      leadingGapMs: get(MeasureField.LeadingGapMs),
      jitterSamples: get(MeasureField.JitterSamples),
      jitterSumMs: get(MeasureField.JitterSumMs),
      jitterMaxMs: get(MeasureField.JitterMaxMs),
      mode: get(MeasureField.Mode),
      spanTicks: get(MeasureField.SpanTicks),
      spanMs: get(MeasureField.SpanMs),
    };
  };
}

let measure: ReturnType<typeof measurerOn> | undefined;

/** Measures one window's timing. Nothing is kept from one call to the next. */
export function measureWindow(timing: Uint8Array, options: MeasureOptions): Measurement {
  return (measure ??= measurerOn(new Instance()))(timing, options);
}
