const DURABLE =
  'fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1';

/** An alert, and the state between two judgements, are JSON in `body`. */
export const alerts = [
  `CREATE TABLE IF NOT EXISTS alerts (
    id String, isOpen Bool, isCritical Bool, cells Array(String), changedUs Int64,
    body String CODEC(ZSTD), evaluatedUs UInt64
  ) ENGINE = ReplacingMergeTree(evaluatedUs) ORDER BY id SETTINGS ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS alert_state (evaluatedUs UInt64, body String CODEC(ZSTD))
  ENGINE = ReplacingMergeTree(evaluatedUs) ORDER BY tuple() SETTINGS ${DURABLE}`,

  // Apart from the alert, so that any process can add one without undoing a judgement.
  `CREATE TABLE IF NOT EXISTS alert_acknowledgements (id String, atUs Int64, who Nullable(String))
  ENGINE = MergeTree ORDER BY id SETTINGS ${DURABLE}`,

  // The webhook's outbox. A notice that is done stays done, however often it is queued again.
  `CREATE TABLE IF NOT EXISTS alert_notices (
    id String, isOpen Bool, atUs Int64, body String CODEC(ZSTD), done UInt8,
    storedAt DateTime DEFAULT now()
  ) ENGINE = ReplacingMergeTree(done) ORDER BY (id, atUs, isOpen)
  TTL storedAt + INTERVAL 7 DAY SETTINGS ${DURABLE}`,

  `CREATE TABLE IF NOT EXISTS alert_leases (
    holder String,
    since SimpleAggregateFunction(min, DateTime64(6)) DEFAULT now64(6),
    renewed SimpleAggregateFunction(max, DateTime64(6)) DEFAULT now64(6),
    released SimpleAggregateFunction(max, UInt8)
  ) ENGINE = AggregatingMergeTree ORDER BY holder
  TTL toDateTime(renewed) + INTERVAL 1 DAY`,
];
