import type { CallEvent, Flow, MediaSummary, MessageSink } from '@cellmos/messages';
import { CallTracker } from './calls/tracker.ts';
import type { RowSink } from './rows.ts';
import type { ScoringSettings } from './settings.ts';
import { awaitsCell, contextOf } from './windows/context.ts';
import { scoreWindow } from './windows/window.ts';

/** Beyond this many waiting summaries, the oldest are scored with what is known. */
const MAX_WAITING = 400_000;
const STEP_US = 500_000;
const RECHECK_US = 3_000_000;
const EXPIRY_INTERVAL_US = 30_000_000;

interface Waiting {
  summary: MediaSummary;
  flow: Flow;
  dueUs: number;
}

/** Turns a probe's messages into rows. A summary waits a little, for the signalling that places it. */
export class Scorer implements MessageSink {
  private readonly tracker = new CallTracker();
  private waiting: Waiting[] = [];
  private steppedUs = -Infinity;
  private expiredUs = 0;
  private scoredEarly = 0;

  constructor(
    private readonly settings: ScoringSettings,
    private readonly sink: RowSink,
  ) {}

  /** Calls that were forgotten, and summaries that were scored early, because a table was full. */
  get overflowed(): number {
    return this.tracker.table.overflowed + this.scoredEarly;
  }

  event(event: CallEvent): void {
    this.tracker.event(event);
  }

  summary(summary: MediaSummary): void {
    if (!summary.flow) return;
    this.waiting.push({
      summary,
      flow: summary.flow,
      dueUs: summary.endUs + this.settings.holdMs * 1000,
    });
    if (this.waiting.length <= MAX_WAITING) return;
    this.scoredEarly += MAX_WAITING / 100;
    for (const oldest of this.waiting.splice(0, MAX_WAITING / 100)) this.settle(oldest, Infinity);
  }

  /** Says that the messages up to `nowUs` of packet time are in, and sends the rows that are due. */
  advance(nowUs: number): void {
    if (Math.abs(nowUs - this.steppedUs) < STEP_US) return;
    // Where time jumps back, as in captures joined end to end, what waits would wait for ever.
    const jumpedBack = nowUs < this.steppedUs - EXPIRY_INTERVAL_US;
    this.steppedUs = nowUs;
    this.release(jumpedBack ? Infinity : nowUs);
    if (Math.abs(nowUs - this.expiredUs) < EXPIRY_INTERVAL_US) return;
    this.expiredUs = nowUs;
    this.tracker.expire(nowUs);
  }

  /** Sends everything, at the end of the input. */
  flush(): void {
    this.release(Infinity);
  }

  private release(nowUs: number): void {
    this.waiting = this.waiting.filter(
      (entry) => entry.dueUs > nowUs || !this.settle(entry, nowUs),
    );
    for (const record of this.tracker.changes(nowUs - this.settings.holdMs * 1000))
      this.sink.call(record);
  }

  /** Scores a summary, unless it is worth waiting for more signalling. */
  private settle(entry: Waiting, nowUs: number): boolean {
    const { summary, flow } = entry;
    const { holdMs, lateSignallingMs, cellWaitMs } = this.settings;
    const context = contextOf(summary, flow, this.tracker);
    const waitedMs = (nowUs - summary.endUs) / 1000;
    const waits = context.call
      ? waitedMs < cellWaitMs && awaitsCell(context, summary.endUs, nowUs - holdMs * 1000)
      : waitedMs < lateSignallingMs;
    if (context.call) this.tracker.sawMedia(context.call, summary.endUs);
    if (waits) entry.dueUs = nowUs + RECHECK_US;
    else this.sink.window(scoreWindow(summary, context, this.settings));
    return !waits;
  }
}
