// The 5 s periods are drafted as soon as their windows come, and corrected when there is time.
import type { Bindings, Database } from '../database.ts';
import { FINEST_TIER, HOUR_US, MINUTE_US, periodsOf } from '../periods.ts';
import { CORRECT_MINUTES, DRAFT_SHARED_SLOTS, DRAFT_SLOTS } from './periods.ts';
import { nearbyUs, SHARED_STREAMS } from './probes.ts';
import type { Versions } from './versions.ts';

/** These bound the length and the memory of one statement. */
const SLOTS_PER_STATEMENT = 1440;
const MINUTES_PER_STATEMENT = 120;
const WINDOWS_PER_STATEMENT = 1_000_000;

/** Correcting a larger minute would hold up its drafts, so it waits until they have stopped. */
const SMALL_MINUTE_WINDOWS = 50_000;
const QUIET_MS = 10_000;

/** Corrections may read as many windows as have come, and this many more. */
const SPARE_WINDOWS_PER_MS = 10;
const MAX_CREDIT_WINDOWS = 200_000;

export interface DueMinute {
  minuteUs: number;
  windows: number;
}

export class FinestTier {
  private readonly running = new Set<{ minutesUs: number[]; done: Promise<unknown> }>();
  private readonly draftedMs = new Map<number, number>();
  private drafting = Promise.resolve();
  private credit = { windows: MAX_CREDIT_WINDOWS, atMs: performance.now() };

  constructor(private readonly versions: Versions) {}

  /** Resolves once these periods are drafted, and all that were asked for before them. */
  draft(database: Database, slotsUs: number[]): Promise<void> {
    const left = slotsUs.toSorted((a, b) => a - b);
    this.drafting = this.drafting.then(async () => {
      while (left.length > 0) await this.draftNow(database, left.splice(-SLOTS_PER_STATEMENT));
    });
    return this.drafting;
  }

  /** The first of these that the load allows. With no new windows, that is at least one. */
  affordable(due: DueMinute[], newWindows: number): DueMinute[] {
    const atMs = performance.now();
    const spare = this.credit.windows + (atMs - this.credit.atMs) * SPARE_WINDOWS_PER_MS;
    let windows = newWindows > 0 ? spare + newWindows : Math.max(spare, 1);
    const chosen: DueMinute[] = [];
    let awaited = 0;
    for (const minute of due) {
      const isLive = atMs - (this.draftedMs.get(minute.minuteUs) ?? -Infinity) < QUIET_MS;
      if (windows <= 0 || (isLive && minute.windows > SMALL_MINUTE_WINDOWS)) {
        awaited += minute.windows;
        continue;
      }
      chosen.push(minute);
      windows -= minute.windows;
    }
    this.credit = { windows: Math.min(windows, MAX_CREDIT_WINDOWS + awaited), atMs };
    return chosen;
  }

  async correct(database: Database, due: DueMinute[]): Promise<void> {
    for (let first = 0, end = 0; first < due.length; first = end) {
      let windows = 0;
      do windows += due[end++]?.windows ?? 0;
      while (end - first < MINUTES_PER_STATEMENT && windows < WINDOWS_PER_STATEMENT);
      const minutesUs = due.slice(first, end).map(({ minuteUs }) => minuteUs);
      const hoursUs = periodsOf(minutesUs, HOUR_US);
      await this.replace(database, CORRECT_MINUTES, minutesUs, { hoursUs });
    }
  }

  private async draftNow(database: Database, slotsUs: number[]): Promise<void> {
    const minutesUs = periodsOf(slotsUs, MINUTE_US);
    for (const [minuteUs, atMs] of this.draftedMs) {
      if (performance.now() - atMs > QUIET_MS) this.draftedMs.delete(minuteUs);
    }
    for (const minuteUs of minutesUs) this.draftedMs.set(minuteUs, Infinity);
    const bindings = {
      slotsUs,
      fromUs: Math.min(...slotsUs),
      toUs: Math.max(...slotsUs) + FINEST_TIER.periodUs,
      nearbyMinutesUs: periodsOf(slotsUs.flatMap(nearbyUs), MINUTE_US),
    };
    const shared = await database.select(`${SHARED_STREAMS} LIMIT 1`, bindings);
    const statement = shared.length > 0 ? DRAFT_SHARED_SLOTS : DRAFT_SLOTS;
    await this.replace(database, statement, minutesUs, bindings);
    for (const minuteUs of minutesUs) this.draftedMs.set(minuteUs, performance.now());
  }

  /** Two statements on one minute take turns, or each would miss the other's rows to withdraw. */
  private replace(
    database: Database,
    statement: string,
    minutesUs: number[],
    bindings: Bindings,
  ): Promise<unknown> {
    const earlier = [...this.running]
      .filter((other) => other.minutesUs.some((minuteUs) => minutesUs.includes(minuteUs)))
      .map(({ done }) => done);
    const done = Promise.allSettled(earlier).then(async () => {
      const version = await this.versions.next();
      await database.run(statement, { ...bindings, ...FINEST_TIER, parentsUs: minutesUs, version });
    });
    const entry = { minutesUs, done };
    this.running.add(entry);
    return done.finally(() => this.running.delete(entry));
  }
}
