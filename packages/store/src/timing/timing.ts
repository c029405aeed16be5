// Stored packet timing, for replaying streams.
import type { Mobility, StreamWindow } from '@cellmos/scoring';
import type { Database } from '../database.ts';
import { floorTo, MINUTE_US } from '../periods.ts';
import { summariseCalls } from '../queries/calls.ts';
import { CELL_CALLS_IN_RANGE } from '../queries/cells.ts';
import type { Span } from '../queries/range.ts';

/** An hour of one stream, and two minutes of each in a cell's sample. */
const MAX_STREAM_WINDOWS = 720;
const MAX_SAMPLED_WINDOWS = 24;
const MAX_SAMPLED_WINDOWS_OF_CALL = 4 * MAX_SAMPLED_WINDOWS;

const FACTS = [
  ...(['startUs', 'clockHz', 'codec', 'modeKbps', 'packetMs'] as const),
  ...(['lost', 'onwardLossPercent', 'rttMs', 'delayMs'] as const),
];
const COLUMNS = `${FACTS.join(', ')}, base64Encode(timing) AS encoded`;

type Row = Pick<StreamWindow, (typeof FACTS)[number]> & { encoded: string };
export type StoredTiming = Omit<Row, 'encoded'> & { timing: Uint8Array };

export interface CellSample {
  /** The calls with media in the cell, and those among them whose timing is in `streams`. */
  calls: number;
  sampledCalls: number;
  streams: { mobility: Mobility; windows: StoredTiming[] }[];
}

function decode({ encoded, ...facts }: Row): StoredTiming {
  return { ...facts, timing: Buffer.from(encoded, 'base64') };
}

/** In time order. `callKey` is empty for a stream that no call claims. */
export async function readStreamTiming(
  database: Database,
  stream: Pick<StreamWindow, 'streamId' | 'probeId' | 'startUs' | 'endUs'>,
  callKey: string,
): Promise<{ windows: StoredTiming[]; truncated: boolean }> {
  const { streamId, probeId, startUs, endUs } = stream;
  const rows = await database.select<Row>(
    `SELECT ${COLUMNS} FROM windows FINAL
     WHERE minuteUs BETWEEN {firstMinuteUs:Int64} AND {endUs:Int64}
       AND streamKey = sipHash64({streamId:String}) AND probeId = {probeId:String}
       AND callKey = {callKey:String} AND packets > 0
     ORDER BY startUs LIMIT {limit:UInt32}`,
    {
      ...{ streamId, probeId, callKey, endUs },
      firstMinuteUs: floorTo(startUs, MINUTE_US),
      limit: MAX_STREAM_WINDOWS + 1,
    },
  );
  return {
    windows: rows.slice(0, MAX_STREAM_WINDOWS).map(decode),
    truncated: rows.length > MAX_STREAM_WINDOWS,
  };
}

/**
 * The packets that had crossed the cell's radio, for calls chosen by a hash of their keys: the same
 * ones each time, and neither the worst nor the newest.
 */
export async function sampleCellTiming(
  database: Database,
  cell: string,
  { fromUs, toUs }: Span,
  maxCalls: number,
): Promise<CellSample> {
  const inCell = `cell_calls FINAL
    WHERE ${CELL_CALLS_IN_RANGE} AND cell = {cell:String} AND streamKey != 0`;
  const bindings = { cell, fromUs, toUs };
  const chosen = await database.select<{ callKey: string; calls: number }>(
    `SELECT callKey, count() OVER () AS calls FROM ${inCell}
     GROUP BY callKey ORDER BY cityHash64(callKey), callKey LIMIT {maxCalls:UInt32}`,
    { ...bindings, maxCalls },
  );
  const callKeys = chosen.map(({ callKey }) => callKey);
  if (callKeys.length === 0) return { calls: 0, sampledCalls: 0, streams: [] };

  const rows = await database.select<Row & { callKey: string; streamId: string; probeId: string }>(
    `SELECT callKey, streamId, probeId, ${COLUMNS} FROM windows FINAL
     WHERE (minuteUs, streamKey) IN (
         SELECT arrayJoin(range(firstUs - firstUs % ${MINUTE_US}, lastUs + 1, ${MINUTE_US})), streamKey
         FROM ${inCell} AND callKey IN {callKeys:Array(String)})
       AND callKey IN {callKeys:Array(String)}
       AND startUs >= {fromUs:Int64} AND startUs < {toUs:Int64} AND packets > 0
       AND arrayExists(link -> ifNull(link.cell, '') = {cell:String}
         AND link.source = 'rtp' AND NOT link.silent, links)
     ORDER BY startUs, streamId, probeId LIMIT ${MAX_SAMPLED_WINDOWS_OF_CALL} BY callKey`,
    { ...bindings, callKeys },
  );
  const calls = await summariseCalls(database, callKeys);
  const mobilities = new Map(calls.map(({ callKey, mobility }) => [callKey, mobility]));

  // Of several probes that saw a stream, the first stands for it.
  const streams = new Map<string, CellSample['streams'][number] & { probeId: string }>();
  for (const { callKey, streamId, probeId, ...row } of rows) {
    const key = `${callKey} ${streamId}`;
    const mobility = mobilities.get(callKey) ?? 'stationary';
    const stream = streams.get(key) ?? { probeId, mobility, windows: [] };
    streams.set(key, stream);
    if (stream.probeId === probeId && stream.windows.length < MAX_SAMPLED_WINDOWS) {
      stream.windows.push(decode(row));
    }
  }
  return {
    calls: chosen[0]?.calls ?? 0,
    sampledCalls: new Set(rows.map(({ callKey }) => callKey)).size,
    streams: [...streams.values()],
  };
}
