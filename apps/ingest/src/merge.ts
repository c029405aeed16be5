// Takes events and summaries in the order of Kafka's clock, whichever topic or partition is ahead.
import type { Commit, LogRecord, Partition, Reader } from '@cellmos/kafka';
import { MAX_REVISABLE } from '@cellmos/scoring';
import { Bookmark } from './bookmark.ts';

/** A summary waits this long for signalling that is about to come, which saves scoring it twice. */
const HOLD_MS = 500;
/** Events are read no further ahead of the slowest partition, which bounds the table of calls. */
const LOOKAHEAD_MS = 30_000;

export interface Next {
  record: LogRecord;
  source: Partition;
  /** Absent for a record of the events topic. */
  bookmark?: Bookmark;
}

export class Merge {
  /** Events from before this time have had their effect on the store. */
  recoverToMs = 0;
  /** Calls that only earlier summaries need are not in memory. Infinity before the first start. */
  private knownFromMs = Infinity;
  private readonly bookmarks = new Map<number, Bookmark>();

  /** `recoveryMs` is how far back events are read, to find the calls in progress. */
  constructor(
    private readonly events: Reader,
    private readonly summaries: Reader,
    private readonly recoveryMs: number,
  ) {}

  /** Every record from before this time has been taken. */
  get clockMs(): number {
    return Math.min(this.eventsMs, this.summariesMs);
  }

  private get eventsMs(): number {
    return this.events.partitions.get(0)?.takenToMs ?? 0;
  }

  private get summariesMs(): number {
    return Math.min(...this.owned().map(({ timeMs }) => timeMs));
  }

  /**
   * Starts the partitions that the group has just assigned. Returns true if they need calls that
   * are not in memory: then everything starts afresh, and so must the scoring.
   */
  async adopt(): Promise<boolean> {
    const hasEvents = this.events.partitions.size + this.events.unstarted.length > 0;
    if (this.summaries.unstarted.length === 0 || !hasEvents) return false;
    const commits = await this.summaries.committed();
    const bookmarksOf = (ids: number[]): [number, Bookmark][] =>
      ids.map((id) => {
        const commit = commits.find(({ partition }) => partition === id);
        return [id, new Bookmark(commit ?? { partition: id, offset: 0, metadata: '' })];
      });

    let starts = bookmarksOf(this.summaries.unstarted);
    const restarts = starts.some(([, { doneMs }]) => doneMs < this.knownFromMs);
    if (restarts) {
      starts = starts.concat(bookmarksOf([...this.summaries.partitions.keys()]));
      const doneMs = Math.min(...starts.map(([, bookmark]) => bookmark.doneMs));
      this.events.start(0, await this.events.offsetAt(doneMs - this.recoveryMs));
      this.knownFromMs = this.recoverToMs = doneMs;
    }
    for (const [id, bookmark] of starts) {
      this.bookmarks.set(id, bookmark);
      this.summaries.start(id, bookmark.startOffset);
    }
    return restarts;
  }

  /** The record whose turn it is, if it has been fetched. The caller takes it from its source. */
  next(): Next | undefined {
    const owned = this.owned().sort((a, b) => a.timeMs - b.timeMs);
    const events = this.events.partitions.get(0);
    if (!events || !owned[0]) return undefined;
    if (events.head && events.head.timeMs <= owned[0].timeMs + LOOKAHEAD_MS) {
      return { record: events.head, source: events };
    }
    for (const { source, bookmark, timeMs } of owned) {
      if (timeMs + HOLD_MS > events.takenToMs) return undefined;
      if (source.head) return { record: source.head, source, bookmark };
    }
    return undefined;
  }

  forget(beforeMs: number): void {
    const owned = this.owned();
    this.knownFromMs = Math.max(this.knownFromMs, beforeMs);
    for (const { bookmark } of owned) bookmark.forget(beforeMs, (2 * MAX_REVISABLE) / owned.length);
  }

  /** To be committed once the rows of all that has been taken are durable. */
  commits(): Commit[] {
    return this.owned().map(({ source, bookmark, timeMs }) =>
      bookmark.commitAt(source.nextOffset, Math.min(timeMs, this.eventsMs)),
    );
  }

  /** Summaries that are read again wait for all the events that their last reader had. */
  private owned(): { source: Partition; bookmark: Bookmark; timeMs: number }[] {
    return [...this.summaries.partitions].flatMap(([id, source]) => {
      const bookmark = this.bookmarks.get(id);
      if (!bookmark) return [];
      return { source, bookmark, timeMs: Math.max(source.takenToMs, bookmark.doneMs) };
    });
  }
}
