export const probes = [
  // A probe that has been gone for a month has been retired.
  `CREATE TABLE IF NOT EXISTS probes (
    probeId String, lastHeartbeatUs Int64, state LowCardinality(String), version String,
    sources Array(String), packetTimeUs Nullable(Int64), packets Int64,
    captureDrops Nullable(Int64), spoolBytes Nullable(Int64), spoolDrops Nullable(Int64)
  ) ENGINE = ReplacingMergeTree(lastHeartbeatUs)
  ORDER BY probeId
  TTL toDateTime(intDiv(lastHeartbeatUs, 1000000)) + INTERVAL 30 DAY`,

  // Who is refreshing the rollups. No claim needs to outlive the server.
  `CREATE TABLE IF NOT EXISTS claims (
    holder String, isHeld Bool, number UInt64, claimedAt DateTime64(3) DEFAULT now64(3)
  ) ENGINE = Memory SETTINGS min_rows_to_keep = 1000, max_rows_to_keep = 2000`,
];
