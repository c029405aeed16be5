import { FrameKind } from '@cellmos/assembly/layout';
import { TraceField } from '@cellmos/assembly/priority/layout';
import { Instance } from '../instance.ts';
import { measurerOn, type Measurement, type MeasureOptions } from '../measure.ts';

export interface RatedPacket {
  /** From the sending of the window's first packet. */
  sentMs: number;
  priority: number;
  isSpeech: boolean;
  discarded: boolean;
  /** The speech packets that were lost just before it, and the priority estimated for each. */
  lostBefore: number;
  lostPriority: number;
}

export interface TracedWindow extends Measurement {
  /** In the order sent, without DTMF. */
  rated: RatedPacket[];
}

type Tracer = (timing: Uint8Array, options: MeasureOptions) => TracedWindow;

function load(): Tracer {
  const instance = new Instance();
  const measure = measurerOn(instance);
  const table = instance.reader(instance.call.priorityTrace);
  instance.call.startPriorityTrace();

  return (timing, options) => {
    const measurement = measure(timing, options);
    const rated: RatedPacket[] = [];
    for (let row = 0; row < instance.call.tracedPackets(); row++) {
      const field = (name: TraceField): number => table(row * TraceField.Count + name);
      if (field(TraceField.Kind) === FrameKind.Event) continue;
      rated.push({
        sentMs: field(TraceField.SentMs),
        priority: field(TraceField.Priority),
        isSpeech: field(TraceField.Kind) === FrameKind.Speech,
        discarded: field(TraceField.Discarded) === 1,
        lostBefore: field(TraceField.LostBefore),
        lostPriority: field(TraceField.LostPriority),
      });
    }
    return { ...measurement, rated };
  };
}

let tracer: Tracer | undefined;

/** `measureWindow`, with each packet's priority and fate. */
export function tracePriorities(timing: Uint8Array, options: MeasureOptions): TracedWindow {
  return (tracer ??= load())(timing, options);
}
