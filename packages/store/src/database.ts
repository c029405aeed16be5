import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { ClickHouseClient, ClickHouseSettings } from '@clickhouse/client';

/** The values of a statement's `{name:Type}` placeholders. */
export type Bindings = Record<string, unknown>;

export const DATABASE_NAME = 'cellmos';

export const SETTINGS: ClickHouseSettings = {
  // An insert that has returned must be on disk, and one that is repeated must not be skipped.
  async_insert: 0,
  insert_deduplicate: 0,
  // Duplicates are rare, and FINAL and merges remove them for less.
  optimize_on_insert: 0,
  // Conditions on the sorting key are safe to apply before FINAL.
  optimize_move_to_prewhere_if_final: 1,
  // Compiling costs more than it saves in statements as short as these.
  compile_expressions: 0,
  compile_aggregate_expressions: 0,
  compile_sort_description: 0,
  // Lets `sum(lost) AS lost` stand beside other uses of the column.
  prefer_column_name_to_alias: 1,
  // Captures that are served together can be from any number of days.
  max_partitions_per_insert_block: '0',
  output_format_json_quote_64bit_integers: 0,
  // SIP text that was cut inside a surrogate pair must not block its whole batch.
  input_format_json_throw_on_bad_escape_sequence: 0,
};

/** Runs a statement on a client. */
export type Lane = <Result>(work: (client: ClickHouseClient) => Promise<Result>) => Promise<Result>;

export interface Connection {
  query: Lane;
  insert: Lane;
  /** For slow statements, which must hold up neither of the others. */
  background: Lane;
  /** Other processes may be writing too. */
  isShared?: boolean;
  close(): Promise<void>;
}

/** What the store asks of ClickHouse, whether embedded or a server. */
export class Database {
  constructor(
    readonly connection: Connection,
    private readonly settings: ClickHouseSettings = {},
  ) {}

  /** The same database, with all its statements in one lane. */
  through(lane: Lane, settings = this.settings): Database {
    return new Database(
      { ...this.connection, query: lane, insert: lane, background: lane },
      settings,
    );
  }

  select<Row>(query: string, bindings: Bindings = {}): Promise<Row[]> {
    return this.connection.query(async (client) => {
      const result = await client.query({
        query,
        query_params: bindings,
        clickhouse_settings: this.settings,
        format: 'JSONEachRow',
      });
      return result.json<Row>();
    });
  }

  /** For many rows, whose names would be most of the answer. Each row is its values, in order. */
  selectValues<Row extends unknown[]>(query: string, bindings: Bindings): Promise<Row[]> {
    return this.connection.query(async (client) => {
      const result = await client.query({
        query,
        query_params: bindings,
        clickhouse_settings: this.settings,
        format: 'JSONCompact',
      });
      return (await result.json<Row>()).data;
    });
  }

  async run(query: string, bindings: Bindings = {}): Promise<void> {
    await this.connection.query((client) =>
      client.command({ query, query_params: bindings, clickhouse_settings: this.settings }),
    );
  }

  /** `into` is a table and perhaps its columns. Each line is one row as JSON. */
  async insert(into: string, lines: string[]): Promise<void> {
    if (lines.length === 0) return;
    await this.connection.insert(async (client) => {
      const { stream } = await client.exec({
        query: `INSERT INTO ${into} FORMAT JSONEachRow`,
        values: Readable.from([Buffer.from(lines.join('\n'))], { objectMode: false }),
      });
      await finished(stream.resume());
    });
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
