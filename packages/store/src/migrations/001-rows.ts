const NAME = 'LowCardinality(String)';

/** An empty band means that there is no score. */
const SCORE = `Tuple(
  band ${NAME}, r Float32, mos Float32, rMoving Float32, mosMoving Float32,
  rNetwork Float32, mosNetwork Float32,
  codecCost Float32, lossCost Float32, discardCost Float32, delayCost Float32)`;

const SIDE = `Tuple(
  identity Nullable(String), access ${NAME}, accessAssumed Bool, mobility ${NAME},
  cells Array(String))`;

const DURABLE =
  'fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1';

/** A page of calls takes a few rows from many places, and each costs a whole granule and block. */
export const SCATTERED_READS = 'index_granularity = 256, min_compress_block_size = 4096';

/** What scoring delivers, as delivered. Every other table can be rebuilt from these. */
export const rows = [
  `CREATE TABLE IF NOT EXISTS windows (
    probeId ${NAME}, streamId String,
    startUs Int64 CODEC(Delta, ZSTD), endUs Int64 CODEC(Delta, ZSTD),
    hourUs Int64 DEFAULT startUs - startUs % 3600000000,
    minuteUs Int64 DEFAULT startUs - startUs % 60000000,
    src String, srcPort UInt16, dst String, dstPort UInt16, ssrc UInt32,
    callKey String, callId Nullable(String), talker LowCardinality(Nullable(String)),
    codec LowCardinality(Nullable(String)), codecSource ${NAME}, modeKbps Nullable(Float64),
    clockHz Float64, packetMs Float32, dscp Int16,
    packets Int32, lost Int32, captureLost Int32, duplicates Int32, reordered Int32,
    discarded Int32, speechMs Float32,
    jitterSamples Int32, jitterMeanMs Nullable(Float32), jitterMaxMs Nullable(Float32),
    burstRatio Nullable(Float32), bursts Int32, burstPackets Int32, burstLost Int32,
    priorityExpected Float32, priorityLost Float32, priorityBasis LowCardinality(Nullable(String)),
    longestGapMs Float32, onwardLossPercent Nullable(Float32), rttMs Nullable(Float32),
    delayMs Float32, delayBasis ${NAME}, score ${SCORE}, faults Array(${NAME}),
    links Array(Tuple(
      direction ${NAME}, side LowCardinality(Nullable(String)),
      cell Nullable(String), baseStation Nullable(String), access ${NAME}, mobility ${NAME},
      hasHandover Bool, handover Tuple(\`from\` Nullable(String), \`to\` Nullable(String)),
      source ${NAME}, silent Bool, expected Int32, lost Int32, discarded Nullable(Int32),
      speechMs Float32, jitterMs Nullable(Float32), legRttMs Nullable(Float32), score ${SCORE})),
    timing String CODEC(ZSTD),
    -- The latest delivery wins, except that one with no call never replaces one with a call.
    version UInt64 DEFAULT
      bitShiftLeft(toUInt64(callKey != ''), 62) + toUInt64(toUnixTimestamp64Micro(now64(6)))
  ) ENGINE = ReplacingMergeTree(version)
  PARTITION BY intDiv(hourUs, 86400000000)
  ORDER BY (hourUs, minuteUs, streamId, startUs, probeId)
  SETTINGS index_granularity = 1024, ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS call_records (
    callKey String, revision UInt64, callId String, legs Array(String),
    startUs Int64, answerUs Nullable(Int64), endUs Nullable(Int64), lastEventUs Int64,
    outcome ${NAME}, setupMs Nullable(Float64), releaseCause Nullable(String), mobility ${NAME},
    caller ${SIDE}, callee ${SIDE},
    handovers Array(Tuple(
      side ${NAME}, atUs Int64, uncertaintyMs Float64, locatedBy ${NAME},
      \`from\` Nullable(String), \`to\` Nullable(String),
      fromBaseStation Nullable(String), toBaseStation Nullable(String), gapMs Nullable(Float64))),
    faults Array(${NAME}),
    ladder Array(Tuple(
      timeUs Int64, src String, srcPort UInt16, dst String, dstPort UInt16, callId String,
      label String, method String, hasSdp Bool, cell Nullable(String))),
    storedAt DateTime64(6) DEFAULT now64(6)
  ) ENGINE = ReplacingMergeTree(revision)
  PARTITION BY intDiv(startUs, 86400000000)
  ORDER BY callKey
  SETTINGS ${SCATTERED_READS}, ${DURABLE}`,

  // The rollups' to-do list. Its TTL removes only entries that are done, never data.
  `CREATE TABLE IF NOT EXISTS changes (
    id String, done UInt8,
    streamHours Array(Tuple(Int64, String)), minutesUs Array(Int64), callKeys Array(String),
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
