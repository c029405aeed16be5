import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../database.ts';
import { together } from '../together.ts';
import { Refresh } from './refresh.ts';

/** A draft rests for this many times as long as it ran, so drafts thin out under load. */
const DRAFT_REST = 1.5;
/**
 * A pass rewrites every live stream, call and cell, however few windows are new. So one that took
 * this long rests for as long again, and one that took five times as long for 25 times.
 */
const BRISK_PASS_MS = 1000;
const MIN_REST_MS = 100;
const MAX_REST_MS = 40_000;
/** A pass stops resting once no batch has come for this long. */
const LULL_MS = 2000;
/** How soon another process's batch is noticed. */
const POLL_MS = 500;

const rest = (ms: number, signal: AbortSignal): Promise<void> =>
  sleep(Math.min(ms, MAX_REST_MS), undefined, { signal }).catch(() => undefined);

/** Drafts and passes side by side, each at its own pace, until no change waits or one fails. */
export class Shift {
  private readonly refresh: Refresh;
  private readonly ending = new AbortController();
  private waking = new AbortController();
  private busyMs = performance.now();
  private lookedMs = 0;
  private passes: Promise<unknown> = Promise.resolve();

  constructor(
    database: Database,
    private readonly onPass: (durationMs: number) => void,
  ) {
    this.refresh = new Refresh(database);
  }

  get isOpen(): boolean {
    return !this.ending.signal.aborted;
  }

  async work(): Promise<void> {
    const jobs = [this.keepDrafting(), this.keepPassing()];
    try {
      await together(jobs.map((job) => job.finally(() => this.end())));
    } finally {
      await this.passes;
    }
  }

  /** Leaves nothing undone of what is waiting now. The shift must be open. */
  async finish(): Promise<void> {
    await this.inTurn(async () => {
      while ((await this.refresh.pass({ isThorough: true })) === 'more');
    });
  }

  /** Says that a batch has been written. */
  wake(): void {
    this.waking.abort();
  }

  end(): void {
    this.ending.abort();
    this.wake();
  }

  private async keepDrafting(): Promise<void> {
    await rest(MIN_REST_MS, this.ending.signal);
    for (let recentMs: number[] = []; this.isOpen;) {
      const { signal } = (this.waking = new AbortController());
      const startMs = performance.now();
      const isBusy = await this.refresh.draft();
      this.lookedMs = startMs;
      if (isBusy) {
        this.busyMs = performance.now();
        recentMs = [this.busyMs - startMs, ...recentMs.slice(0, 3)];
      }
      // The quickest of late, since one that was held up by other work should not also rest longer.
      const restMs = isBusy ? DRAFT_REST * Math.min(...recentMs) : 0;
      await Promise.all([rest(restMs, this.ending.signal), rest(POLL_MS, signal)]);
    }
  }

  private async keepPassing(): Promise<void> {
    for (let restMs = 0; ;) {
      const untilMs = performance.now() + Math.min(restMs, MAX_REST_MS);
      do await rest(MIN_REST_MS, this.ending.signal);
      while (this.isOpen && performance.now() < untilMs && this.lookedMs - this.busyMs < LULL_MS);
      if (!this.isOpen) return;
      const [found, durationMs] = await this.inTurn(() => this.refresh.pass({ isThorough: false }));
      if (found === 'none') return;
      restMs = found === 'more' ? 0 : durationMs ** 2 / BRISK_PASS_MS;
    }
  }

  /** After a failure, every later turn fails too. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<[Result, number]> {
    const turn = this.passes.then(async (): Promise<[Result, number]> => {
      const startMs = performance.now();
      const result = await work();
      const durationMs = performance.now() - startMs;
      if (result !== 'none') this.onPass(durationMs);
      return [result, durationMs];
    });
    this.passes = turn;
    turn.catch(() => this.end());
    return turn;
  }
}
