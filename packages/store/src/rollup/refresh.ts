import { randomUUID } from 'node:crypto';
import type { Bindings, Database } from '../database.ts';
import { readFact, writeFact } from '../facts.ts';
import { DAY_US, FINEST_TIER, HOUR_US, periodsOf, TIERS } from '../periods.ts';
import {
  CHANGED_CALL_HOURS,
  ROLL_UP_CALLS,
  ROLL_UP_CELL_CALLS,
  ROLL_UP_SIGNALLED_CELLS,
} from './calls.ts';
import {
  CHANGED_HOURS,
  CHANGED_MINUTES,
  NOTE_MOVED_CALLS,
  PENDING,
  STRIKE_OFF,
} from './changes.ts';
import { ROLL_UP_TIER, ROLL_UP_WINDOWS } from './periods.ts';
import { ROLL_UP_STREAMS } from './streams.ts';
import { TALLY_DAYS, TALLY_HOURS } from './tallies.ts';

/** These two bound the memory of one statement. */
const CHANGES_PER_PASS = 64;
const MINUTES_PER_STATEMENT = 120;

interface Pass {
  database: Database;
  changes: Bindings;
  replace(statement: string, bindings: Bindings): Promise<void>;
}

/** Counts passes. A clock would do, until it is set back and new rows lose to old ones. */
async function nextVersion(database: Database): Promise<number> {
  const version = Number((await readFact(database, 'rollup-version')) ?? 0) + 1;
  await writeFact(database, 'rollup-version', String(version));
  return version;
}

async function rollUpCalls({ database, changes, replace }: Pass): Promise<void> {
  await replace(ROLL_UP_CALLS, changes);
  const callHours = await database.select<{ hourUs: number }>(CHANGED_CALL_HOURS, changes);
  const callHoursUs = callHours.map((row) => row.hourUs);
  if (callHoursUs.length > 0) {
    await replace(TALLY_HOURS, { startsUs: callHoursUs });
    await replace(TALLY_DAYS, { startsUs: periodsOf(callHoursUs, DAY_US) });
  }
}

async function rollUpPeriods({ database, changes, replace }: Pass): Promise<void> {
  const minutes = await database.select<{ minuteUs: number }>(CHANGED_MINUTES, changes);
  const minutesUs = minutes.map((row) => row.minuteUs);
  for (let first = 0; first < minutesUs.length; first += MINUTES_PER_STATEMENT) {
    const parentsUs = minutesUs.slice(first, first + MINUTES_PER_STATEMENT);
    const hoursUs = periodsOf(parentsUs, HOUR_US);
    await replace(ROLL_UP_WINDOWS, { ...FINEST_TIER, parentsUs, hoursUs });
  }
  for (const [index, tier] of TIERS.entries()) {
    const finer = TIERS[index - 1];
    if (!finer || minutesUs.length === 0) continue;
    await replace(ROLL_UP_TIER, {
      ...tier,
      finerUs: finer.periodUs,
      startsUs: periodsOf(minutesUs, tier.periodUs),
      parentsUs: periodsOf(minutesUs, tier.parentUs),
    });
  }
}

/**
 * Much of a statement's time goes to planning on one core and to waiting for the disk, which a
 * server can overlap. A failure waits for the others, so that no statement outlives its pass.
 */
async function together(database: Database, jobs: (() => Promise<void>)[]): Promise<void> {
  if (!database.connection.isShared) {
    for (const job of jobs) await job();
    return;
  }
  const running = jobs.map((job) => job());
  await Promise.allSettled(running);
  await Promise.all(running);
}

/**
 * Recomputes all that the waiting changes touch, then strikes them off, so a pass that is cut short
 * is simply repeated. Returns whether more changes may be waiting.
 */
export async function refreshOnce(database: Database): Promise<boolean> {
  const pending = await database.select<{ id: string }>(PENDING, { limit: CHANGES_PER_PASS });
  if (pending.length === 0) return false;

  const version = await nextVersion(database);
  const replace = (statement: string, bindings: Bindings): Promise<void> =>
    database.run(statement, { ...bindings, version });

  const id = randomUUID();
  const ids = [...pending.map((change) => change.id), id];
  await database.run(NOTE_MOVED_CALLS, { ids, id });
  const hours = await database.select<{ hourUs: number }>(CHANGED_HOURS, { ids });
  const changes = { ids, hoursUs: hours.map((row) => row.hourUs) };
  const pass = { database, changes, replace };

  await replace(ROLL_UP_STREAMS, changes);
  await together(database, [
    async () => {
      await rollUpCalls(pass);
      await replace(ROLL_UP_SIGNALLED_CELLS, changes);
    },
    () => replace(ROLL_UP_CELL_CALLS, changes),
    () => rollUpPeriods(pass),
  ]);

  await database.run(STRIKE_OFF, { ids });
  return pending.length === CHANGES_PER_PASS;
}
