import type { Commit, LogRecord } from '@cellmos/kafka';

/**
 * How far one partition has been done, as it is kept with the group's offset. The offset passes a
 * summary once its row is durable. Late signalling may still change that row, so the next reader
 * goes back to `reread`, and the commit's metadata says where that is.
 */
export class Bookmark {
  /** Every event and summary from before this time has had its effect on the store. */
  readonly doneMs: number;
  readonly startOffset: number;
  readonly committedOffset: number;
  private readonly partition: number;
  private recent: { offset: number; timeMs: number; summaries: number }[] = [];

  /** Offsets that were reset by hand have no metadata, and then every event is read again. */
  constructor({ partition, offset, metadata }: Commit) {
    const [, reread, doneMs] = /^reread=(\d+) done=(\d+)$/.exec(metadata) ?? [];
    this.partition = partition;
    this.committedOffset = offset;
    this.startOffset = Math.min(Number(reread ?? offset), offset);
    this.doneMs = Math.min(Number(doneMs ?? 0), Date.now());
  }

  took({ offset, timeMs }: LogRecord, summaries: number): void {
    if (summaries > 0) this.recent.push({ offset, timeMs, summaries });
  }

  /** Bounds what the next reader has to score again. */
  forget(beforeMs: number, maxSummaries: number): void {
    let summaries = 0;
    const last = this.recent.findLastIndex(
      (record) => record.timeMs < beforeMs || (summaries += record.summaries) > maxSummaries,
    );
    if (last >= 0) this.recent = this.recent.slice(last + 1);
  }

  commitAt(nextOffset: number, doneMs: number): Commit {
    const reread = this.recent[0]?.offset ?? nextOffset;
    return {
      partition: this.partition,
      offset: Math.max(nextOffset, this.committedOffset),
      metadata: `reread=${reread} done=${Math.floor(Math.max(doneMs, this.doneMs))}`,
    };
  }
}
