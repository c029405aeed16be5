// Names are enums or plain strings: LowCardinality doubles the cost of merging a row.
export const DIRECTION = "Enum8('' = 0, 'uplink' = 1, 'downlink' = 2, 'stream' = 3)";
export const MOBILITY =
  "Enum8('' = 0, 'fixed' = 1, 'stationary' = 2, 'moving' = 3, 'handover' = 4)";
export const SIDE = "Nullable(Enum8('caller' = 1, 'callee' = 2))";
export const BAND = "Enum8('' = 0, 'narrowband' = 1, 'wideband' = 2, 'fullband' = 3)";
const ACCESS = `Enum8(
  'lte' = 1, 'nr' = 2, 'umts' = 3, 'gsm' = 4, 'radio' = 5, 'wifi' = 6, 'fixed' = 7)`;

/** An empty band means that there is no score. */
const SCORE = `Tuple(
  band ${BAND}, r Float32, mos Float32, rMoving Float32, mosMoving Float32,
  rNetwork Float32, mosNetwork Float32,
  codecCost Float32, lossCost Float32, discardCost Float32, delayCost Float32)`;

const PARTY = `Tuple(
  identity Nullable(String), access String, accessAssumed Bool, mobility String,
  cells Array(String))`;

/** No query gains from statistics or sparse columns, and every insert and merge would pay. */
export const DURABLE = `
  fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
  auto_statistics_types = '', ratio_of_defaults_for_sparse_serialization = 1`;

/** Each file of a part is synced, so only parts larger than a batch get a file for each column. */
const FEW_FILES = 'min_bytes_for_wide_part = 67108864';

/** Merging a row costs twice as much as inserting it, so many parts are merged at a time. */
const FEW_MERGES = 'merge_selector_base = 20';

/** A page of calls takes a few rows from many places, and each costs a whole granule and block. */
export const SCATTERED_READS = 'index_granularity = 256, min_compress_block_size = 4096';

/** What scoring delivers, as delivered. Every other table can be rebuilt from these. */
export const rows = [
  `CREATE TABLE IF NOT EXISTS windows (
    probeId String, streamId String, streamKey UInt64 DEFAULT sipHash64(streamId),
    startUs Int64, endUs Int64, minuteUs Int64 DEFAULT startUs - startUs % 60000000,
    hourUs Int64 ALIAS minuteUs - minuteUs % 3600000000,
    src String, srcPort UInt16, dst String, dstPort UInt16, ssrc UInt32,
    callKey String, talker ${SIDE}, codec Nullable(String),
    codecSource Enum8('sdp' = 1, 'payload-type' = 2, 'inferred' = 3, 'unknown' = 4),
    modeKbps Nullable(Float64), clockHz Float64, packetMs Float32, dscp Int16,
    packets Int32, lost Int32, captureLost Int32, duplicates Int32, reordered Int32,
    discarded Int32, speechMs Float32,
    jitterSamples Int32, jitterMeanMs Nullable(Float32), jitterMaxMs Nullable(Float32),
    burstRatio Nullable(Float32), bursts Int32, burstPackets Int32, burstLost Int32,
    priorityExpected Float32, priorityLost Float32,
    priorityBasis Nullable(Enum8('bitstream' = 1, 'frame-kind' = 2)),
    longestGapMs Float32, onwardLossPercent Nullable(Float32), rttMs Nullable(Float32),
    delayMs Float32, delayBasis Enum8('measured' = 1, 'partly-assumed' = 2, 'assumed' = 3),
    score ${SCORE}, faults Array(String),
    links Array(Tuple(
      direction ${DIRECTION}, side ${SIDE},
      cell Nullable(String), baseStation Nullable(String), access ${ACCESS}, mobility ${MOBILITY},
      hasHandover Bool, handover Tuple(\`from\` Nullable(String), \`to\` Nullable(String)),
      source Enum8('rtp' = 1, 'rtcp' = 2, 'rtcp-xr' = 3), silent Bool,
      expected Int32, lost Int32, discarded Nullable(Int32),
      speechMs Float32, jitterMs Nullable(Float32), legRttMs Nullable(Float32), score ${SCORE})),
    timing String CODEC(ZSTD),
    -- The number by which a row of changes names its windows.
    batch UInt32,
    -- The latest delivery wins, except that one with no call never replaces one with a call.
    version UInt64 DEFAULT
      bitShiftLeft(toUInt64(callKey != ''), 62) + toUInt64(toUnixTimestamp64Micro(now64(6)))
  ) ENGINE = ReplacingMergeTree(version)
  PARTITION BY intDiv(startUs, 86400000000)
  ORDER BY (minuteUs, streamKey, startUs, probeId)
  SETTINGS index_granularity = 1024, ${FEW_FILES}, ${FEW_MERGES}, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS call_records (
    callKey String, revision UInt64, callId String, legs Array(String),
    startUs Int64, answerUs Nullable(Int64), endUs Nullable(Int64), lastEventUs Int64,
    outcome String, setupMs Nullable(Float64), releaseCause Nullable(String), mobility String,
    caller ${PARTY}, callee ${PARTY},
    handovers Array(Tuple(
      side String, atUs Int64, uncertaintyMs Float64, locatedBy String,
      \`from\` Nullable(String), \`to\` Nullable(String),
      fromBaseStation Nullable(String), toBaseStation Nullable(String), gapMs Nullable(Float64))),
    faults Array(String),
    ladder Array(Tuple(
      timeUs Int64, src String, srcPort UInt16, dst String, dstPort UInt16, callId String,
      label String, method String, hasSdp Bool, cell Nullable(String))),
    storedAt DateTime64(6) DEFAULT now64(6)
  ) ENGINE = ReplacingMergeTree(revision)
  PARTITION BY intDiv(startUs, 86400000000)
  ORDER BY callKey
  SETTINGS ${SCATTERED_READS}, ${FEW_MERGES}, ${DURABLE}`,

  // The rollups' to-do list. Its TTL removes only entries that are done, never data.
  `CREATE TABLE IF NOT EXISTS changes (
    id String, done UInt8, batch UInt32, windows UInt32,
    minutesUs Array(Int64), slotsUs Array(Int64), callKeys Array(String),
    streamHours Array(Tuple(Int64, UInt64)), dueUs Array(Int64),
    storedAt DateTime DEFAULT now()
  ) ENGINE = ReplacingMergeTree(done)
  ORDER BY id
  TTL storedAt + INTERVAL 1 HOUR WHERE done = 1
  SETTINGS ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS facts (name String, value String)
  ENGINE = ReplacingMergeTree ORDER BY name SETTINGS ${DURABLE}`,

  // A minimum and a maximum are the same however often a row is delivered.
  `CREATE TABLE IF NOT EXISTS extent (
    day Int64,
    firstUs SimpleAggregateFunction(min, Int64), lastUs SimpleAggregateFunction(max, Int64)
  ) ENGINE = AggregatingMergeTree ORDER BY day SETTINGS ${DURABLE}`,

  `CREATE MATERIALIZED VIEW IF NOT EXISTS extent_of_windows TO extent AS
  SELECT intDiv(startUs, 86400000000) AS day, min(startUs) AS firstUs,
    max(greatest(startUs, endUs - 1)) AS lastUs
  FROM windows GROUP BY day`,

  `CREATE MATERIALIZED VIEW IF NOT EXISTS extent_of_calls TO extent AS
  SELECT intDiv(startUs, 86400000000) AS day, min(startUs) AS firstUs,
    max(greatest(startUs, lastEventUs)) AS lastUs
  FROM call_records GROUP BY day`,
];
