/** The winning revision of each call whose key is in `keys`, a subquery or an array. */
export function latestRecords(columns: string, keys: string): string {
  // FINAL would do, but for a revision that moves a call's start into another day's partition.
  return `
    SELECT callKey, ${columns} FROM call_records WHERE callKey IN ${keys}
    ORDER BY revision DESC, storedAt DESC LIMIT 1 BY callKey`;
}

/** No row of these calls lies in an earlier hour. The slack is for probes' clocks and revisions. */
export function earliestHour(keys: string): string {
  return `(
    SELECT ifNull(minOrNull(startUs) - 7200000000, 9000000000000000)
    FROM call_records WHERE callKey IN ${keys})`;
}
