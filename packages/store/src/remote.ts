import { type ClickHouseClient, ClickHouseLogLevel, createClient } from '@clickhouse/client';
import { Database, DATABASE_NAME, type Lane, SETTINGS } from './database.ts';
import { firstLine, StoreError } from './store-error.ts';

const REQUEST_TIMEOUT_MS = 300_000;

/** Nothing answered, so the server may only be down. */
export class StoreUnreachable extends StoreError {}

function isUnreachable(error: unknown): boolean {
  const { code = '' } = error as NodeJS.ErrnoException;
  return /^(ECONN|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT|EPIPE|ENOTFOUND|EAI_AGAIN)/.test(code);
}

function over(client: ClickHouseClient): Database {
  const lane: Lane = (work) => work(client);
  return new Database({
    query: lane,
    insert: lane,
    background: lane,
    isShared: true,
    close: () => client.close(),
  });
}

/** A server at `http[s]://[user:password@]host:port[/database]`. */
export async function connectRemote(address: string): Promise<Database> {
  const url = URL.parse(address);
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw new StoreError('a ClickHouse address looks like http://HOST:8123/DATABASE');
  }
  const database = url.pathname.slice(1) || DATABASE_NAME;
  url.pathname = '';
  const options = {
    url: url.href,
    clickhouse_settings: SETTINGS,
    request_timeout: REQUEST_TIMEOUT_MS,
    log: { level: ClickHouseLogLevel.OFF },
  };
  const server = over(createClient(options));
  try {
    // Asking first lets a user who may not create databases work in one that exists.
    const known = await server.select(
      'SELECT name FROM system.databases WHERE name = {database:String}',
      { database },
    );
    if (known.length === 0) {
      await server.run('CREATE DATABASE IF NOT EXISTS {database:Identifier}', { database });
    }
  } catch (cause) {
    const Failure = isUnreachable(cause) ? StoreUnreachable : StoreError;
    throw new Failure(`cannot use ClickHouse at ${url.origin}: ${firstLine(cause)}`, { cause });
  } finally {
    await server.close();
  }
  return over(createClient({ ...options, database }));
}
