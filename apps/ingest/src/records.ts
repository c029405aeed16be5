// Turns Kafka records into rows. This is the edge: whatever is wrong with a record is found here.
import { MAX_BATCH_BYTES, type LogRecord } from '@cellmos/kafka';
import { checkEvent, checkHeartbeat, checkSummary } from '@cellmos/messages';
import { decodeBatch, type MediaSummary, MessageError } from '@cellmos/messages';
import { decodeCounters } from '@cellmos/messages/counters';
import { RevisingScorer, scoreCounters, type ScoringSettings } from '@cellmos/scoring';
import { probeRowOf, StoreError, type RowWriter } from '@cellmos/store';
import { summaryAt } from './reread.ts';

/** The first thing wrong with a record. Its other messages have been used all the same. */
export type Fault = string | undefined;

function attempt(work: () => void): Fault {
  try {
    return void work();
  } catch (error) {
    // The store's trouble is no fault of the record.
    if (error instanceof StoreError) throw error;
    return error instanceof Error ? error.message : String(error);
  }
}

function each<Message>(
  name: string,
  messages: Message[],
  use: (message: Message, index: number) => void,
): Fault {
  let first: Fault;
  messages.forEach((message, index) => {
    const fault = attempt(() => use(message, index));
    if (fault !== undefined) first ??= `${name} ${index + 1} of ${messages.length}: ${fault}`;
  });
  return first;
}

function bytesOf(record: LogRecord): Buffer {
  const value = record.readValue();
  if (value) return value;
  throw new MessageError(`its batch does not decompress within ${MAX_BATCH_BYTES >> 20} MiB`);
}

/** On its own, since a closure would keep alive all that its neighbours use. */
function rereaderOf(record: LogRecord): (index: number) => MediaSummary | undefined {
  return (index) => summaryAt(bytesOf(record), index);
}

export class RecordScorer {
  /** While events are read only to recover the calls, what they say is already in the store. */
  isRecovering = true;
  readonly scorer: RevisingScorer;

  constructor(
    private readonly settings: ScoringSettings,
    private readonly writer: RowWriter,
  ) {
    this.scorer = new RevisingScorer(settings, {
      window: (window) => writer.window(window),
      revisedWindow: (window) => writer.revisedWindow(window),
      call: (call) => void (this.isRecovering || writer.call(call)),
    });
  }

  events(record: LogRecord): Fault {
    let fault: Fault;
    const undecoded = attempt(() => {
      const { events, heartbeats, summaries } = decodeBatch(bytesOf(record));
      const ofEvents = each('event', events, (event) => {
        checkEvent(event);
        this.scorer.event(event, record.timeMs);
      });
      const ofHeartbeats = each('heartbeat', heartbeats, (heartbeat) => {
        checkHeartbeat(heartbeat);
        if (!this.isRecovering) this.writer.probe(probeRowOf(heartbeat, record.timeMs));
      });
      fault = ofEvents ?? ofHeartbeats;
      if (summaries.length > 0) fault ??= 'summaries belong in the summaries topic';
    });
    return undecoded ?? fault;
  }

  /** `revisable` counts the summaries whose rows signalling can still change. */
  summaries(record: LogRecord): { fault: Fault; revisable: number } {
    let fault: Fault;
    let revisable = 0;
    const undecoded = attempt(() => {
      const { partition, offset, timeMs } = record;
      const bytes = bytesOf(record);
      const counters = decodeCounters(bytes);
      if (counters) {
        return counters.forEach((summary, index) => {
          const delivery = { timeMs, id: `${partition} ${offset} ${index}` };
          this.writer.window(scoreCounters(summary, delivery, this.settings).window);
        });
      }
      const { events, heartbeats, summaries } = decodeBatch(bytes);
      const reread = rereaderOf(record);
      fault = each('summary', summaries, (summary, index) => {
        checkSummary(summary);
        this.scorer.summary(summary, timeMs, reread, index);
        revisable++;
      });
      if (events.length + heartbeats.length > 0) {
        fault ??= 'events and heartbeats belong in the events topic';
      }
    });
    return { fault: undecoded ?? fault, revisable };
  }
}
