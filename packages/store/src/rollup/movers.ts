// A cell change can come to light long after a window was scored.
import { latestRecords } from '../latest-records.ts';
import { type Columns, SUMMED } from '../sums.ts';

/** A set of each call among `keys` that is now known to have moved, with 'call' and who did. */
export function movers(keys: string): string {
  const records = latestRecords(
    'mobility, caller.mobility AS byCaller, callee.mobility AS byCallee',
    keys,
  );
  return `(
    SELECT callKey, arrayJoin([
      if(mobility = 'moving', 'call', ''),
      if(byCaller = 'moving', 'caller', ''),
      if(byCallee = 'moving', 'callee', '')]) AS who
    FROM (${records}) WHERE who != '')`;
}

/** The sums of rows by the minute, which keep a mover's scores beside their own. */
export function summedAsMoved(hasMoved: string): Columns {
  return {
    ...SUMMED,
    rSum: `sum(if(${hasMoved}, rMovingSum, rSum))`,
    mosSum: `sum(if(${hasMoved}, mosMovingSum, mosSum))`,
  };
}
