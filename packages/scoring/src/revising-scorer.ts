import { TimingError } from '@cellmos/kernel';
import type { CallEvent, MediaSummary } from '@cellmos/messages';
import type { Call } from './calls/call.ts';
import { CallTracker } from './calls/tracker.ts';
import type { RowSink, StreamWindow } from './rows.ts';
import type { ScoringSettings } from './settings.ts';
import { awaitsCell, contextOf, type Context } from './windows/context.ts';
import { scoreWindow } from './windows/window.ts';

/** Of summaries that have their call and cell, and again of those that do not. */
export const MAX_REVISABLE = 100_000;
const EXPIRY_STEP_MS = 30_000;
/** Packet times further apart than this come from different captures. */
const ONE_CLOCK_US = 3_600_000_000;

export interface RevisableSink extends RowSink {
  /** Takes the windows that are scored again, which otherwise go to `window`. */
  revisedWindow?(window: StreamWindow): void;
}

/** Decodes a summary again. Keeping them all decoded would cost more than scoring them. */
export type Reread = (index: number) => MediaSummary | undefined;

interface Scored {
  reread: Reread;
  index: number;
  endUs: number;
  srcPort: number;
  dstPort: number;
  arrivedMs: number;
  /** No summary before it in its list ends later, nor does it. */
  latestEndUs: number;
  call: Call | undefined;
  /** Changes whenever more is known of the call, or of the handsets where there is none. */
  revision: number;
  awaitsCell: boolean;
}

const keep =
  (summary: MediaSummary): Reread =>
  () =>
    summary;

function knowledgeOf(
  context: Context,
  { endUs }: MediaSummary,
): Pick<Scored, 'call' | 'revision' | 'awaitsCell'> {
  const { call, sender, receiver } = context;
  const visits = (sender?.party.visits.length ?? 0) + (receiver?.party.visits.length ?? 0);
  return {
    call,
    revision: call?.revision ?? visits,
    awaitsCell: awaitsCell(context, endUs, -Infinity),
  };
}

/**
 * Scores the messages of several probes, which share no clock and may be minutes apart. Where
 * `Scorer` waits for signalling, this scores at once, and again if signalling comes that it would
 * have waited for. Its sink must therefore let a later row replace an earlier one.
 *
 * Messages age by when they arrived, since old captures may be sent beside live traffic.
 */
export class RevisingScorer {
  /** Windows that were first scored with no call, and windows scored again. */
  readonly counts = { unattributed: 0, revised: 0 };
  private readonly tracker = new CallTracker();
  private readonly placed: Scored[] = [];
  private readonly unplaced: Scored[] = [];
  /** Those that have come to await a cell since they were placed. */
  private readonly unsettled: Scored[] = [];
  private earliestNewsUs = Infinity;
  /** The media ports that events have named since the last revision. */
  private newsPorts = new Set<number>();
  /** The packet times that arrived in each step of time. */
  private readonly spans = new Map<number, { fromUs: number; toUs: number }>();
  private expiredStep = 0;

  constructor(
    private readonly settings: ScoringSettings,
    private readonly sink: RevisableSink,
  ) {}

  get calls(): number {
    return this.tracker.table.size;
  }

  event(event: CallEvent, arrivedMs: number): void {
    this.tracker.event(event);
    this.earliestNewsUs = Math.min(this.earliestNewsUs, event.timeUs);
    const lines = event.detail.case === 'sip' ? event.detail.value.sdp?.audio : undefined;
    for (const { port } of lines ?? []) this.newsPorts.add(port);
    this.note(event.timeUs, arrivedMs);
  }

  /** Throws, and keeps nothing, if its timing does not decode. `reread(index)` must give it again. */
  summary(summary: MediaSummary, arrivedMs: number, reread = keep(summary), index = 0): void {
    const { flow, endUs } = summary;
    if (!flow) return;
    const context = contextOf(summary, flow, this.tracker);
    this.sink.window(this.score(summary, context));
    this.note(summary.startUs, arrivedMs);
    const { call, revision, awaitsCell } = knowledgeOf(context, summary);
    if (!call) this.counts.unattributed++;
    const list = call && !awaitsCell ? this.placed : this.unplaced;
    if (list === this.unplaced) {
      // It may outlive its record by minutes, and must not hold all of that in memory.
      summary.timing = new Uint8Array(summary.timing);
      reread = keep(summary);
    }
    list.push({
      reread,
      index,
      endUs,
      srcPort: flow.srcPort,
      dstPort: flow.dstPort,
      arrivedMs,
      latestEndUs: Math.max(endUs, list.at(-1)?.latestEndUs ?? 0),
      call,
      revision,
      awaitsCell,
    });
  }

  /** Sends the rows that events have changed. It yields after each, so that its caller can wait. */
  *revise(): Generator<void> {
    const { holdMs, lateSignallingMs } = this.settings;
    const { earliestNewsUs: newsUs, newsPorts } = this;
    this.earliestNewsUs = Infinity;
    this.newsPorts = new Set();
    const old = this.placed.findLastIndex(
      ({ latestEndUs }) => newsUs > latestEndUs + holdMs * 1000,
    );
    const candidates =
      newsUs === Infinity
        ? []
        : [...this.unplaced, ...this.unsettled, ...this.placed.slice(old + 1)];
    for (const scored of candidates) {
      const { call, revision, awaitsCell } = scored;
      const isLate = newsUs <= scored.endUs + (call ? holdMs : lateSignallingMs) * 1000;
      if (!isLate && !(awaitsCell && call?.revision !== revision)) continue;
      // Another call can take it from an unchanged one only by naming one of its ends.
      const isNamed = newsPorts.has(scored.srcPort) || newsPorts.has(scored.dstPort);
      if (call?.revision === revision && !isNamed) continue;
      const summary = scored.reread(scored.index);
      if (!summary?.flow) continue;
      const context = contextOf(summary, summary.flow, this.tracker);
      // A call that has expired has not stopped being its call.
      if (call && !context.call) continue;
      Object.assign(scored, knowledgeOf(context, summary));
      if (scored.awaitsCell && !awaitsCell && call) this.unsettled.push(scored);
      if (scored.call !== call || scored.revision !== revision) this.rescore(summary, context);
      yield;
    }
    for (const record of this.tracker.changes(Infinity)) yield this.sink.call(record);
  }

  /** Lets go of what arrived before a time, and of the calls that only such messages could need. */
  forget(beforeMs: number): void {
    for (const list of [this.placed, this.unplaced, this.unsettled]) {
      const firstRecent = list.findIndex(({ arrivedMs }) => arrivedMs >= beforeMs);
      list.splice(
        0,
        firstRecent < 0 ? Infinity : Math.max(firstRecent, list.length - MAX_REVISABLE),
      );
    }

    const firstStep = Math.floor(beforeMs / EXPIRY_STEP_MS);
    if (firstStep <= this.expiredStep) return;
    this.expiredStep = firstStep;
    let [fromUs, toUs] = [Infinity, -Infinity];
    for (const [step, span] of this.spans) {
      if (step < firstStep) this.spans.delete(step);
      else [fromUs, toUs] = [Math.min(fromUs, span.fromUs), Math.max(toUs, span.toUs)];
    }
    if (fromUs > toUs) return;
    this.tracker.table.expire(fromUs);
    // These tables also drop what lies far ahead of the time that they are given.
    if (toUs - fromUs < ONE_CLOCK_US) this.tracker.whereabouts.expire(fromUs);
  }

  private score(summary: MediaSummary, context: Context): StreamWindow {
    const window = scoreWindow(summary, context, this.settings);
    if (context.call) this.tracker.sawMedia(context.call, summary.endUs);
    return window;
  }

  private rescore(summary: MediaSummary, context: Context): void {
    try {
      const window = this.score(summary, context);
      if (this.sink.revisedWindow) this.sink.revisedWindow(window);
      else this.sink.window(window);
      this.counts.revised++;
    } catch (error) {
      // Timing is first decoded once its clock rate is known, and the row without it stands.
      if (!(error instanceof TimingError)) throw error;
    }
  }

  private note(timeUs: number, arrivedMs: number): void {
    const step = Math.floor(arrivedMs / EXPIRY_STEP_MS);
    const span = this.spans.get(step);
    if (!span) return void this.spans.set(step, { fromUs: timeUs, toUs: timeUs });
    span.fromUs = Math.min(span.fromUs, timeUs);
    span.toUs = Math.max(span.toUs, timeUs);
  }
}
