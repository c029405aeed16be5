import type { Bindings, Database } from '../database.ts';
import { DAY_US, periodsOf, TIERS } from '../periods.ts';
import { CHANGED_CALL_HOURS, ROLL_UP_CALLS } from './calls.ts';
import { ROLL_UP_CELL_CALLS, ROLL_UP_SIGNALLED_CELLS } from './calls.ts';
import { type Change, CHANGED_HOURS, DUE_MINUTES, MAX_CHANGES, NOTE_STREAMS } from './changes.ts';
import { newChangeId, pendingChanges, strikeOff } from './changes.ts';
import { type DueMinute, FinestTier } from './finest-tier.ts';
import { ROLL_UP_LINK_MINUTES, ROLL_UP_STREAM_MINUTES } from './minutes.ts';
import { ROLL_UP_TIER } from './periods.ts';
import { ROLL_UP_STREAMS } from './streams.ts';
import { TALLY_DAYS, TALLY_HOURS } from './tallies.ts';
import { Versions } from './versions.ts';

/** These two bound the memory and the length of a pass's statements. */
const WINDOWS_PER_PASS = 5_000_000;
const MINUTES_PER_PASS = 3000;

const union = (changes: Change[], field: 'minutesUs' | 'slotsUs' | 'dueUs'): number[] => [
  ...new Set(changes.flatMap((change) => change[field])),
];

function firstThatFit(changes: Change[]): Change[] {
  const minutesUs = new Set<number>();
  let windows = 0;
  return changes.filter((change) => {
    if (windows >= WINDOWS_PER_PASS || minutesUs.size >= MINUTES_PER_PASS) return false;
    for (const minuteUs of change.minutesUs) minutesUs.add(minuteUs);
    windows += change.windows;
    return true;
  });
}

/**
 * The work of the one process that may refresh. A draft may run beside a pass, but not two of
 * either. Both compute rows afresh, so after a failure a new `Refresh` simply repeats the work.
 */
export class Refresh {
  private readonly versions: Versions;
  private readonly finest: FinestTier;
  private readonly quick: Database;
  private readonly slow: Database;
  /** The waiting changes that no draft may take any more. */
  private readonly drafted = new Set<string>();
  private readonly struckOff = new Set<string>();

  constructor(database: Database) {
    this.quick = database.through(database.connection.insert);
    this.slow = database.through(database.connection.background);
    this.versions = new Versions(this.quick);
    this.finest = new FinestTier(this.versions);
  }

  /** Brings new windows into view. Returns whether any batch has come since it last looked. */
  async draft(): Promise<boolean> {
    for (const id of this.struckOff) this.drafted.delete(id);
    this.struckOff.clear();
    const pending = await pendingChanges(this.quick, 'newest');
    const isBusy = pending.some(({ id, batch }) => batch !== 0 && !this.drafted.has(id));
    await this.draftThese(pending);
    return isBusy;
  }

  /**
   * Rolls up the waiting changes and strikes them off. Unless it is thorough, it may leave
   * corrections for a later pass. Returns whether it found none, some, or more than it could take.
   */
  async pass({ isThorough }: { isThorough: boolean }): Promise<'none' | 'some' | 'more'> {
    const pending = await pendingChanges(this.slow, 'oldest');
    if (pending.length === 0) return 'none';
    const changes = firstThatFit(pending);
    if (isThorough) for (const { id } of changes) this.drafted.add(id);
    // Even with nothing to draft this waits, so that no draft can undo a correction.
    await this.draftThese(changes);

    const id = newChangeId();
    const ids = [...changes.map((change) => change.id), id];
    const bindings: Bindings = {
      id,
      ids,
      batches: changes.map(({ batch }) => batch),
      minutesUs: union(changes, 'minutesUs'),
      version: await this.versions.next(),
    };
    await this.rollUpStreams(bindings);
    const leftUs = await this.rollUpPeriods(bindings, changes, isThorough);
    await this.rollUpCalls(bindings);
    await strikeOff(this.slow, ids, leftUs);
    for (const done of ids) this.struckOff.add(done);
    return changes.length < pending.length || pending.length === MAX_CHANGES ? 'more' : 'some';
  }

  private draftThese(changes: Change[]): Promise<unknown> {
    const fresh = changes.filter(({ id }) => !this.drafted.has(id));
    for (const { id } of fresh) this.drafted.add(id);
    return this.finest.draft(this.quick, union(fresh, 'slotsUs'));
  }

  /** Adds to the bindings the hours of the streams that have changed. */
  private async rollUpStreams(bindings: Bindings): Promise<void> {
    const { slow } = this;
    await slow.run(ROLL_UP_STREAM_MINUTES, bindings);
    await slow.run(NOTE_STREAMS, bindings);
    const hours = await slow.select<{ hourUs: number }>(CHANGED_HOURS, bindings);
    bindings.hoursUs = hours.map((row) => row.hourUs);
    await slow.run(ROLL_UP_STREAMS, bindings);
  }

  private async rollUpCalls(bindings: Bindings): Promise<void> {
    const { slow } = this;
    await slow.run(ROLL_UP_CALLS, bindings);
    const hours = await slow.select<{ hourUs: number }>(CHANGED_CALL_HOURS, bindings);
    const startsUs = hours.map((row) => row.hourUs);
    if (startsUs.length > 0) {
      const { version } = bindings;
      await slow.run(TALLY_HOURS, { version, startsUs });
      await slow.run(TALLY_DAYS, { version, startsUs: periodsOf(startsUs, DAY_US) });
      await slow.run(ROLL_UP_SIGNALLED_CELLS, bindings);
    }
    await slow.run(ROLL_UP_LINK_MINUTES, bindings);
    await slow.run(ROLL_UP_CELL_CALLS, bindings);
  }

  /** Returns the minutes that still await correction. */
  private async rollUpPeriods(
    bindings: Bindings,
    changes: Change[],
    isThorough: boolean,
  ): Promise<number[]> {
    const places = new Map(union(changes, 'dueUs').map((minuteUs, place) => [minuteUs, place]));
    const placeOf = ({ minuteUs }: DueMinute): number => places.get(minuteUs) ?? places.size;
    const due = await this.slow.select<DueMinute>(DUE_MINUTES, bindings);
    due.sort((a, b) => placeOf(a) - placeOf(b));
    const newWindows = changes.reduce((sum, { windows }) => sum + windows, 0);
    const chosen = new Set(isThorough ? due : this.finest.affordable(due, newWindows));
    await this.finest.correct(this.slow, [...chosen]);

    const timesUs = [...union(changes, 'slotsUs'), ...[...chosen].map(({ minuteUs }) => minuteUs)];
    for (const [index, tier] of TIERS.entries()) {
      const finer = TIERS[index - 1];
      if (!finer || timesUs.length === 0) continue;
      await this.slow.run(ROLL_UP_TIER, {
        ...tier,
        finerUs: finer.periodUs,
        startsUs: periodsOf(timesUs, tier.periodUs),
        parentsUs: periodsOf(timesUs, tier.parentUs),
        version: bindings.version,
      });
    }
    return due.filter((minute) => !chosen.has(minute)).map(({ minuteUs }) => minuteUs);
  }
}
