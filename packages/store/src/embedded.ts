import { constants, statfsSync } from 'node:fs';
import { access, mkdir, readdir, readFile, readlink, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type ClickHouseClient,
  type ClickHouseClientConfigOptions,
  ClickHouseLogLevel,
  createClient,
} from '@clickhouse/client';
import { Database, DATABASE_NAME, type Lane, SETTINGS } from './database.ts';
import { firstLine, isOutOfSpace, StoreError } from './store-error.ts';

/** The engine must not start on a full disk: it can leave empty files there that it cannot load. */
const MIN_FREE_BYTES = 4 << 20;

export const diskFullLine = (dataDir: string): string =>
  `the disk that holds ${dataDir} is full, so free some space on it`;

export function isDiskFull(dataDir: string): boolean {
  try {
    const { blocks, bavail, bsize } = statfsSync(dataDir);
    return blocks > 0 && bavail * bsize < MIN_FREE_BYTES;
  } catch {
    // Some network and user-space file systems give no sizes. A write will tell.
    return false;
  }
}

/**
 * The process that has the folder open, where /proc can tell. The engine's own lock is the guard,
 * but it refuses with a line of its own on stderr. A process id alone could be a reused one.
 */
async function holderOf(engineDir: string): Promise<string | undefined> {
  try {
    const statusFile = join(engineDir, 'status');
    const pid = /^PID: (\d+)/.exec(await readFile(statusFile, 'utf8'))?.[1];
    const descriptors = await readdir(`/proc/${pid}/fd`);
    const openFiles = await Promise.all(
      descriptors.map((descriptor) => readlink(`/proc/${pid}/fd/${descriptor}`).catch(() => '')),
    );
    return openFiles.includes(statusFile) ? pid : undefined;
  } catch {
    return undefined;
  }
}

async function prepareFolder(dataDir: string): Promise<string> {
  const engineDir = join(dataDir, 'clickhouse');
  try {
    await mkdir(engineDir, { recursive: true, mode: 0o700 });
    await access(engineDir, constants.W_OK);
    return await realpath(engineDir);
  } catch (cause) {
    if (isOutOfSpace(cause)) throw new StoreError(diskFullLine(dataDir));
    throw new StoreError(`cannot use ${dataDir} as a data folder: ${firstLine(cause)}`, { cause });
  }
}

/** A session runs one statement at a time, and must not be closed under one. */
function inTurn(client: ClickHouseClient, dataDir: string): Lane {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(() => work(client));
    last = result.catch(() => undefined);
    return result.catch((error: unknown) => {
      throw isOutOfSpace(error) ? new StoreError(diskFullLine(dataDir)) : error;
    });
  };
}

/** ClickHouse inside this process. A process can have one folder open at a time. */
export async function connectEmbedded(dataDir: string): Promise<Database> {
  const path = await prepareFolder(dataDir);
  const holder = await holderOf(path);
  if (holder !== undefined) {
    throw new StoreError(`${dataDir} is in use by another cellmos (process ${holder})`);
  }
  if (isDiskFull(dataDir)) throw new StoreError(diskFullLine(dataDir));
  const { createChdbConnection } = await import('chdb/connection');

  const connect = async (): Promise<Lane> => {
    const client = createClient({
      // chdb declares the same interface from another copy of the client's types.
      connection: createChdbConnection({ path }) as ClickHouseClientConfigOptions['connection'],
      log: { level: ClickHouseLogLevel.OFF },
    });
    // A connection is a session, so this holds for every later statement.
    await client.command({ query: `CREATE DATABASE IF NOT EXISTS ${DATABASE_NAME}` });
    await client.command({ query: `USE ${DATABASE_NAME}`, clickhouse_settings: SETTINGS });
    return inTurn(client, dataDir);
  };
  try {
    // Three sessions, so that a large insert or a refresh does not hold up the dashboard.
    const [query, insert, background] = [await connect(), await connect(), await connect()];
    const close = async (): Promise<void> => {
      for (const lane of [background, insert, query]) await lane((client) => client.close());
    };
    return new Database({ query, insert, background, close });
  } catch (cause) {
    throw new StoreError(
      `cannot open ${dataDir}, which is damaged or in use by another process: ${firstLine(cause)}`,
      { cause },
    );
  }
}
