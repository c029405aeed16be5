/**
 * The operator's list of cells. Queries read the view `inventory`, without FINAL. It has one row
 * for each `cell`, spelled as in traffic, and every other column is null where it is not known:
 *
 *   SELECT cell, name, site, region, latitude, longitude FROM (…) AS figures
 *   LEFT JOIN inventory USING (cell)
 *
 * A cell that is not in the inventory then has nulls. To select by place:
 *
 *   WHERE cell IN (SELECT cell FROM inventory WHERE region = {region:String})
 */
export const inventory = [
  `CREATE TABLE IF NOT EXISTS inventory_cells (
    cell String, otherCell String,
    name Nullable(String), site Nullable(String), region Nullable(String),
    latitude Nullable(Float64), longitude Nullable(Float64), azimuthDegrees Nullable(Float64),
    address Nullable(String), version UInt64, gone UInt8
  ) ENGINE = ReplacingMergeTree(version, gone) ORDER BY cell
  SETTINGS fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1`,

  // Each MCC-MNC that traffic has named.
  `CREATE TABLE IF NOT EXISTS networks (plmn String) ENGINE = ReplacingMergeTree ORDER BY plmn`,
  `CREATE MATERIALIZED VIEW IF NOT EXISTS networks_of_cells TO networks AS
   SELECT DISTINCT extract(cell, '^[0-9]+-[0-9]+') AS plmn FROM cell_calls`,

  // A file's MNC of 1 may be 01 or 001. `otherCell` is the less likely reading, and it is taken
  // when traffic, which may arrive after the file, names that network alone.
  `CREATE VIEW IF NOT EXISTS inventory AS
   SELECT spelling AS cell, name, site, region, latitude, longitude, azimuthDegrees, address
   FROM (
     SELECT * EXCEPT cell,
       if(otherCell != ''
         AND extract(otherCell, '^[0-9]+-[0-9]+') IN (SELECT plmn FROM networks)
         AND extract(cell, '^[0-9]+-[0-9]+') NOT IN (SELECT plmn FROM networks),
         otherCell, cell) AS spelling
     FROM inventory_cells FINAL ORDER BY version DESC LIMIT 1 BY spelling)`,
];
