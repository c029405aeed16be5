import { SCATTERED_READS } from './001-rows.ts';

const NAME = 'LowCardinality(String)';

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

/** The change that asked for these rows is struck off next, so they must be on disk by then. */
const DURABLE =
  'fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1';

/** What queries read. */
export const rollups = [
  `CREATE TABLE IF NOT EXISTS streams (
    hourUs Int64, callKey String, streamId String, probeId ${NAME},
    startUs Int64, endUs Int64,
    src String, srcPort UInt16, dst String, dstPort UInt16, ssrc UInt32,
    talker Nullable(String), codec Nullable(String), codecs Array(String), codecSource ${NAME},
    modeKbps Nullable(Float64), band ${NAME}, delayBasis ${NAME}, faults Array(${NAME}),
    packets Int64, duplicates Int64, captureLost Int64, jitterMaxMs Nullable(Float32),
    ${HANDOVER_LOSS},
    delaySum Float64, delayWeight Float64, ${SUMS},
    countsForStream Bool, countsForUplink Bool, countsForDownlink Bool, ${REPLACEABLE}
  ) ${ENGINE} ${BY_DAY}
  ORDER BY (hourUs, callKey, streamId, probeId)
  SETTINGS index_granularity = 1024, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS calls (
    hourUs Int64, callKey String, startUs Int64, lastSeenUs Int64,
    searchText String, cells Array(String), answered Bool, mobility ${NAME}, handovers UInt32,
    outcome ${NAME}, ended Bool, firstCells Array(String), lastCells Array(String),
    -- From, to, the speech gap, and whether the handset came straight back.
    moves Array(Tuple(String, String, Nullable(Float64), UInt8)), ${HANDOVER_LOSS},
    faults Array(${NAME}), codecs Array(String), streams UInt32, ${SUMS}, ${REPLACEABLE},
    INDEX by_last_seen lastSeenUs TYPE minmax GRANULARITY 4,
    INDEX by_cell cells TYPE bloom_filter(0.01) GRANULARITY 1
  ) ${ENGINE} ${BY_DAY}
  ORDER BY (hourUs, callKey)
  SETTINGS ${SCATTERED_READS}, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS cell_calls (
    hourUs Int64, cell String, callKey String, streamId String, direction ${NAME},
    firstUs Int64, lastUs Int64, ${SUMS}, ${REPLACEABLE}
  ) ${ENGINE} ${BY_DAY}
  ORDER BY (hourUs, cell, callKey, streamId, direction)
  SETTINGS index_granularity = 256, ${DURABLE}`,

  // The empty cell is the whole network. Its direction may also be "stream", for what was heard.
  `CREATE TABLE IF NOT EXISTS periods (
    periodUs Int64, parentUs Int64, cell String, startUs Int64,
    direction ${NAME}, mobility ${NAME}, ${SUMS},
    mosMs Map(UInt8, Float64), codecMs Map(String, Float64), ${REPLACEABLE}
  ) ${ENGINE}
  PARTITION BY (periodUs, intDiv(parentUs, 86400000000))
  ORDER BY (periodUs, parentUs, cell, startUs, direction, mobility)
  SETTINGS index_granularity = 1024, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS tallies (
    periodUs Int64, startUs Int64, kind ${NAME}, cell String, neighbour String,
    calls Float64, answered Float64, attempts Float64, failures Float64, endings Float64,
    dropped Float64, oneWay Float64, faulty Float64, handovers Float64, pingPongs Float64,
    gaps Float64, gapSumMs Float64, expected Float64, lost Float64, ${REPLACEABLE}
  ) ${ENGINE}
  PARTITION BY (periodUs, intDiv(startUs, 86400000000))
  ORDER BY (periodUs, kind, startUs, cell, neighbour)
  SETTINGS index_granularity = 1024, ${DURABLE}`,
];
