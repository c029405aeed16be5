// A week of a network, written straight into the store's tables by SQL.
import { NO_ALERTS } from '@cellmos/diagnosis';
import type { Database } from '@cellmos/store';

export const CELLS = 20_000;
export const HOURS = 7 * 24;
export const HOUR_US = 3600e6;
const DAY_US = 24 * HOUR_US;
/** From noon, so that a query over it needs hours at both ends as well as days. */
export const START_US = Date.UTC(2025, 0, 6, 12) * 1000;
export const END_US = START_US + HOURS * HOUR_US;
/** Every cell has one call an hour, so no hour of the rollups is empty. */
export const CALLS = CELLS * HOURS;
/** Only the calls of every fourth hour are also stored one by one, which keeps the filling short. */
export const LISTED_HOURS = HOURS / 4;
export const LISTED_CALLS = CELLS * LISTED_HOURS;
export const WINDOWS_OF_STREAM = 12;
export const PACKETS_OF_STREAM = 250 * WINDOWS_OF_STREAM;
const FIRST_CELL = 100_000;
const CALL_MS = 5000 * WINDOWS_OF_STREAM;

export const cellAt = (place: number): string => `001-01-${FIRST_CELL + (place % CELLS)}`;

/** The names that every statement can use. In each cell, every fourth call has a handover. */
const CALL = `
  number % ${CELLS} AS place, hour * ${CELLS} + place AS serial, intHash64(serial) AS hash,
  concat('001-01-', toString(${FIRST_CELL} + place)) AS ownCell,
  concat('001-01-', toString(${FIRST_CELL} + (place + 1) % ${CELLS})) AS nextCell,
  toInt64(${START_US} + hour * ${HOUR_US}) AS callHourUs,
  toInt64(callHourUs + hash % ${HOUR_US - CALL_MS * 1000}) AS beginUs,
  beginUs + ${CALL_MS * 1000} AS finishUs,
  lower(concat(hex(intDiv(beginUs, 1000)), '-', hex(intHash32(serial)))) AS key,
  lower(concat(hex(hash), '@ims.example')) AS sipId,
  concat('sip:', lower(hex(intHash64(hash))), '@ims.example') AS who,
  IPv4NumToString(toUInt32(3323068416 + hash % 131072)) AS handset,
  (hour + place) % 4 = 0 AS moved, if(moved, 'moving', 'stationary') AS motion,
  if(hash % 200 = 0, ['dropped'], []) AS callFaults,
  hash % 1000 / 200 + if(place % 100 = 0, 20, 0) AS cost`;
const STREAM = `concat(handset, ':4000', if(way = 'uplink', '>', '<'), '192.0.2.2:', toString(serial))`;
const BOTH_WAYS = "ARRAY JOIN ['uplink', 'downlink'] AS way";

/** Of one stream. */
const SUMS: Record<string, string> = {
  ...Object.fromEntries(
    ['speechMs', 'scoredMs', 'jitterWeight', 'rttWeight'].map((name) => [name, `${CALL_MS}`]),
  ),
  impairedMs: `${CALL_MS} * (cost >= 20)`,
  expected: `${PACKETS_OF_STREAM}`,
  discardBase: `${PACKETS_OF_STREAM}`,
  lost: 'toInt64(cost * 12)',
  discarded: 'toInt64(cost * 2)',
  ...Object.fromEntries(
    Object.entries({
      jitterSum: '3 + cost',
      rttSum: '40 + cost',
      rSum: '110 - cost',
      mosSum: '4.3 - cost / 30',
      rNetworkSum: '105 - cost',
      mosNetworkSum: '4.2 - cost / 30',
      codecCostSum: '13',
      lossCostSum: 'cost * 0.7',
      discardCostSum: 'cost * 0.2',
      delayCostSum: 'cost * 0.1',
    }).map(([name, mean]) => [name, `${CALL_MS} * (${mean})`]),
  ),
};
const COUNTS = [
  'calls',
  'answered',
  'attempts',
  'endings',
  'dropped',
  'faulty',
  'handovers',
  'gaps',
  'gapSumMs',
];

/** How many hours a table has, and how far apart. A query reads only the windows that it wants. */
const HOURS_OF: Record<string, [number, number]> = {
  periods: [HOURS, 1],
  tallies: [HOURS, 1],
  windows: [1, 1],
  link_minutes: [1, 1],
};

function fromCalls(table: string, columns: Record<string, string>, rest = ''): string {
  const [hours, step] = HOURS_OF[table] ?? [LISTED_HOURS, HOURS / LISTED_HOURS];
  return `INSERT INTO ${table} (${Object.keys(columns).join(', ')})
    WITH ${HOURS - 1 - (hours - 1) * step} + intDiv(number, ${CELLS}) * ${step} AS hour, ${CALL}
    SELECT ${Object.values(columns).join(', ')} FROM numbers(${hours * CELLS}) ${rest}`;
}

const summed = (names: string[]): string => names.map((name) => `sum(${name})`).join(', ');

function periodsFromHours(
  periodUs: number,
  cell: string,
  direction: string,
  mobility: string,
  where: string,
): string {
  const names = Object.keys(SUMS);
  return `INSERT INTO periods (periodUs, parentUs, startUs, cell, direction, mobility, ${names.join(', ')}, mosMs, codecMs)
    SELECT ${periodUs}, parentUs, startUs - startUs % ${periodUs} AS bucketUs, ${cell} AS owner,
      ${direction} AS way, ${mobility} AS motion, ${summed(names)}, sumMap(mosMs), sumMap(codecMs)
    FROM periods WHERE periodUs = ${HOUR_US} AND ${where} GROUP BY parentUs, bucketUs, owner, way, motion`;
}

function talliesFromHours(periodUs: number, place: string, where: string): string {
  return `INSERT INTO tallies (periodUs, startUs, kind, cell, neighbour, ${COUNTS.join(', ')})
    SELECT ${periodUs}, startUs - startUs % ${periodUs} AS bucketUs, ${place}, ${summed(COUNTS)}
    FROM tallies WHERE periodUs = ${HOUR_US} AND ${where} GROUP BY ALL`;
}

const SCORE =
  "('wideband', 110 - cost, 4.3, 115, 4.4, 105 - cost, 4.2, 13, cost * 0.7, cost * 0.2, cost * 0.1)";
const ofHour = { periodUs: `${HOUR_US}`, startUs: 'callHourUs' };
const ofCall = { hourUs: 'callHourUs', callKey: 'key' };
const ofStream = {
  streamId: STREAM,
  probeId: "'core-1'",
  src: 'handset',
  dst: "'192.0.2.2'",
  talker: "if(way = 'uplink', 'caller', 'callee')",
  codec: "'AMR-WB'",
  codecSource: "'sdp'",
  delayBasis: "'measured'",
};

const CALL_TABLES = [
  fromCalls('call_records', {
    callKey: 'key',
    revision: '1',
    callId: 'sipId',
    legs: '[sipId]',
    startUs: 'beginUs',
    answerUs: 'beginUs',
    endUs: 'finishUs',
    lastEventUs: 'finishUs',
    outcome: "'answered'",
    mobility: 'motion',
    caller: "(who, 'lte', false, motion, [ownCell])",
    callee: "(who, 'fixed', false, 'fixed', [])",
  }),
  fromCalls('calls', {
    ...ofCall,
    startUs: 'beginUs',
    lastSeenUs: 'finishUs',
    searchText: 'concat(sipId, who, who, sipId)',
    cells: '[ownCell]',
    firstCells: '[ownCell]',
    lastCells: '[ownCell]',
    answered: 'true',
    ended: 'true',
    outcome: "'answered'",
    mobility: 'motion',
    faults: 'callFaults',
    codecs: "['AMR-WB']",
    streams: '2',
    ...SUMS,
  }),
  fromCalls(
    'streams',
    {
      ...ofCall,
      ...ofStream,
      streamKey: `sipHash64(${STREAM})`,
      startUs: 'beginUs',
      endUs: 'finishUs',
      band: "'wideband'",
      packets: `${PACKETS_OF_STREAM}`,
      delaySum: '150',
      delayWeight: '1',
      countsForStream: 'true',
      countsForUplink: 'true',
      countsForDownlink: 'true',
      ...SUMS,
    },
    BOTH_WAYS,
  ),
  fromCalls(
    'cell_calls',
    {
      ...ofCall,
      cell: 'ownCell',
      streamKey: `sipHash64(${STREAM})`,
      direction: 'way',
      firstUs: 'beginUs',
      lastUs: 'finishUs',
      ...SUMS,
    },
    BOTH_WAYS,
  ),
  fromCalls(
    'windows',
    {
      ...ofStream,
      callKey: 'key',
      startUs: 'beginUs + step * 5000000',
      endUs: 'beginUs + step * 5000000 + 4980000',
      packets: '250',
      speechMs: '5000',
      packetMs: '20',
      score: SCORE,
      links: `[(way, 'caller', ownCell, NULL, 'lte', motion, false, (NULL, NULL), 'rtp', false, 250, toInt32(cost / 2), 0, 5000, 3 + cost, 40, ${SCORE})]`,
    },
    `${BOTH_WAYS} ARRAY JOIN range(${WINDOWS_OF_STREAM}) AS step`,
  ),
  // A call of a minute lies in two clock minutes.
  fromCalls(
    'link_minutes',
    {
      minuteUs: 'beginUs - beginUs % 60000000 + half * 60000000',
      streamKey: `sipHash64(${STREAM})`,
      callKey: 'key',
      probeId: "'core-1'",
      cell: 'ownCell',
      side: "'caller'",
      direction: 'way',
      firstUs: 'beginUs',
      ...Object.fromEntries(Object.entries(SUMS).map(([name, sql]) => [name, `(${sql}) / 2`])),
      lost: `toInt32(cost / 2) * ${WINDOWS_OF_STREAM / 2}`,
      discarded: '0',
      ownJitterSumMs: `(3 + cost) * ${WINDOWS_OF_STREAM / 2}`,
      jitterWindows: `${WINDOWS_OF_STREAM / 2}`,
      rttSumMs: `40 * ${WINDOWS_OF_STREAM / 2}`,
      rttWindows: `${WINDOWS_OF_STREAM / 2}`,
      worstUs: 'beginUs',
      worstExpected: '250',
      worstLost: 'toInt32(cost / 2)',
      packetMs: '20',
    },
    `${BOTH_WAYS} ARRAY JOIN [0, 1] AS half`,
  ),
];

const ROLLUPS = [
  fromCalls(
    'periods',
    {
      ...ofHour,
      parentUs: `callHourUs - callHourUs % ${DAY_US}`,
      cell: 'ownCell',
      direction: 'way',
      mobility: 'motion',
      ...SUMS,
      mosMs: `map(toUInt8(16 - cost / 8), ${CALL_MS})`,
      codecMs: `map('AMR-WB 12.65', ${CALL_MS})`,
    },
    BOTH_WAYS,
  ),
  periodsFromHours(HOUR_US, "''", 'direction', 'mobility', "cell != ''"),
  periodsFromHours(HOUR_US, "''", "'stream'", "''", "cell = ''"),
  periodsFromHours(DAY_US, 'cell', 'direction', 'mobility', 'true'),

  fromCalls('tallies', {
    ...ofHour,
    kind: "'cell'",
    cell: 'ownCell',
    calls: '1',
    answered: '1',
    attempts: '1',
    endings: '1',
    dropped: 'length(callFaults)',
    faulty: 'length(callFaults)',
    handovers: 'moved',
  }),
  fromCalls(
    'tallies',
    {
      ...ofHour,
      kind: 'way',
      cell: "if(way = 'out', ownCell, nextCell)",
      neighbour: "if(way = 'out', nextCell, ownCell)",
      handovers: '1',
      gaps: '1',
      gapSumMs: '50 + cost',
    },
    "ARRAY JOIN ['out', 'in'] AS way WHERE moved",
  ),
  talliesFromHours(HOUR_US, "'network' AS whole, '' AS noCell, '' AS noNeighbour", "kind = 'cell'"),
  talliesFromHours(DAY_US, 'kind, cell, neighbour', 'true'),
];

export async function fillWeek(database: Database): Promise<void> {
  await Promise.all(
    [CALL_TABLES, ROLLUPS].map(async (statements) => {
      // As after a merge, which all but the newest rows of a running store have had.
      for (const statement of statements) {
        await database.run(`${statement} SETTINGS optimize_on_insert = 1`);
      }
    }),
  );
  // As for a server that has been running, no minute is left for the alerts to judge.
  const body = JSON.stringify({ ...NO_ALERTS, evaluatedUs: END_US });
  await database.insert('alert_state', [JSON.stringify({ evaluatedUs: END_US, body })]);
}
