import { BAND, DIRECTION, DURABLE, MOBILITY, SCATTERED_READS, SIDE } from './001-rows.ts';

const SUMS = `
  speechMs Float64, scoredMs Float64, impairedMs Float64, silentMs Float64,
  expected Int64, lost Int64, discarded Int64, discardBase Int64,
  jitterSum Float64, jitterWeight Float64, rttSum Float64, rttWeight Float64,
  rSum Float64, mosSum Float64, rNetworkSum Float64, mosNetworkSum Float64,
  codecCostSum Float64, lossCostSum Float64, discardCostSum Float64, delayCostSum Float64`;

/** From, to, and the packets expected and lost, for each link's window that holds a cell change. */
const HANDOVER_LOSS = 'handoverLoss Array(Tuple(String, String, Int32, Int32))';

/** A row is replaced by a later version of itself, or withdrawn by one that is `gone`. */
const REPLACEABLE = 'version UInt64, gone UInt8';
const ENGINE = 'ENGINE = ReplacingMergeTree(version, gone)';
const BY_DAY = 'PARTITION BY intDiv(hourUs, 86400000000)';

/** A cell's page takes a granule from each day or hour, and a ranking reads them all. */
const ONE_CELL_READS = 'index_granularity = 1024, min_compress_block_size = 8192';

const OF_STREAM = `
  src String, srcPort UInt16, dst String, dstPort UInt16, ssrc UInt32,
  talker ${SIDE}, codec Nullable(String), codecSource String, modeKbps Nullable(Float64),
  band ${BAND}, delayBasis String, faults Array(String),
  packets Int64, duplicates Int64, captureLost Int64, jitterMaxMs Nullable(Float32),
  ${HANDOVER_LOSS}, delaySum Float64, delayWeight Float64`;

/** `variant` is a hash of all else that a row's windows have in common. */
const byMinute = (table: string, columns: string): string => `
  CREATE TABLE IF NOT EXISTS ${table} (
    minuteUs Int64, hourUs Int64 ALIAS minuteUs - minuteUs % 3600000000,
    streamKey UInt64, variant UInt64, callKey String, probeId String, ${columns},
    ${SUMS}, rMovingSum Float64, mosMovingSum Float64, ${REPLACEABLE}
  ) ${ENGINE}
  PARTITION BY intDiv(minuteUs, 86400000000)
  ORDER BY (minuteUs, streamKey, variant)
  SETTINGS index_granularity = 1024, ${DURABLE}`;

/** What queries read, and two steps on the way there. */
export const rollups = [
  byMinute(
    'stream_minutes',
    `streamId String, startUs Int64, endUs Int64, ${OF_STREAM}, windows UInt32, streamUs Int64,
     uplinkUs Int64, uplinkExpected Int64, uplinkLost Int64,
     downlinkUs Int64, downlinkExpected Int64, downlinkLost Int64`,
  ),
  byMinute(
    'link_minutes',
    `cell String, side ${SIDE}, direction ${DIRECTION}, firstUs Int64, lastUs Int64,
     -- The rest is for diagnosis.
     unclaimedStream String, fromCell String, toCell String, baseStation String,
     ownDelayCostSum Float64, ownJitterSumMs Float64, jitterWindows UInt32,
     rttSumMs Float64, rttWindows UInt32,
     worstUs Int64, worstExpected Int32, worstLost Int32, worstDiscarded Int32,
     packetMs Float32, longestGapMs Float32`,
  ),

  `CREATE TABLE IF NOT EXISTS streams (
    hourUs Int64, callKey String, streamKey UInt64, probeId String, streamId String,
    startUs Int64, endUs Int64, ${OF_STREAM}, codecs Array(String), ${SUMS},
    countsForStream Bool, countsForUplink Bool, countsForDownlink Bool, ${REPLACEABLE}
  ) ${ENGINE} ${BY_DAY}
  ORDER BY (hourUs, callKey, streamKey, probeId)
  SETTINGS index_granularity = 1024, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS calls (
    hourUs Int64, callKey String, startUs Int64, lastSeenUs Int64,
    searchText String, cells Array(String), answered Bool, mobility String, handovers UInt32,
    outcome String, ended Bool, firstCells Array(String), lastCells Array(String),
    -- From, to, the speech gap, and whether the handset came straight back.
    moves Array(Tuple(String, String, Nullable(Float64), UInt8)), ${HANDOVER_LOSS},
    faults Array(String), codecs Array(String), streams UInt32, ${SUMS}, ${REPLACEABLE},
    INDEX by_last_seen lastSeenUs TYPE minmax GRANULARITY 4,
    INDEX by_cell cells TYPE bloom_filter(0.01) GRANULARITY 1
  ) ${ENGINE} ${BY_DAY}
  ORDER BY (hourUs, callKey)
  SETTINGS ${SCATTERED_READS}, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS cell_calls (
    hourUs Int64, cell String, callKey String, streamKey UInt64, direction ${DIRECTION},
    firstUs Int64, lastUs Int64, ${SUMS}, ${REPLACEABLE}
  ) ${ENGINE} ${BY_DAY}
  ORDER BY (hourUs, cell, callKey, streamKey, direction)
  SETTINGS ${SCATTERED_READS}, ${DURABLE}`,

  // The empty cell is the whole network. Its direction may also be "stream", for what was heard.
  `CREATE TABLE IF NOT EXISTS periods (
    periodUs Int64, parentUs Int64, cell String, startUs Int64,
    direction ${DIRECTION}, mobility ${MOBILITY}, ${SUMS},
    mosMs Map(UInt8, Float64), codecMs Map(String, Float64), ${REPLACEABLE}
  ) ${ENGINE}
  PARTITION BY (periodUs, intDiv(parentUs, 86400000000))
  ORDER BY (periodUs, parentUs, cell, startUs, direction, mobility)
  SETTINGS ${ONE_CELL_READS}, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS tallies (
    periodUs Int64, startUs Int64, kind Enum8('network' = 1, 'cell' = 2, 'out' = 3, 'in' = 4),
    cell String, neighbour String,
    calls Float64, answered Float64, attempts Float64, failures Float64, endings Float64,
    dropped Float64, oneWay Float64, faulty Float64, handovers Float64, pingPongs Float64,
    gaps Float64, gapSumMs Float64, expected Float64, lost Float64, ${REPLACEABLE}
  ) ${ENGINE}
  PARTITION BY (periodUs, intDiv(startUs, 86400000000))
  ORDER BY (periodUs, kind, startUs, cell, neighbour)
  SETTINGS ${ONE_CELL_READS}, ${DURABLE}`,
];
