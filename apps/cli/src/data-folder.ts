// One process holds a data folder at a time. Other commands do their work through its API.
import { existsSync } from 'node:fs';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ErrorBody } from '@cellmos/api/contract';
import type { Store } from '@cellmos/store';
import type { Command } from 'commander';
import { UsageError } from './flags.ts';

/** Time for a holder that is starting to announce itself, or for a brief one to leave. */
const HOLDER_WAIT_MS = 10_000;
const RETRY_MS = 250;

interface Announcement {
  url: string;
  pid: number;
  /** Whoever can read the folder may use the server, even where it asks for tokens. */
  token: string;
}

export interface StoreFlags {
  data?: string;
  clickhouse?: string;
}

export function addStoreFlags(command: Command): Command {
  return command
    .option('--data <dir>', 'the data folder, which cellmos serve may be holding')
    .option('--clickhouse <url>', 'a ClickHouse server, as http://HOST:8123/DATABASE');
}

const announcementIn = (dataDir: string): string => join(dataDir, 'server.json');

/** Tells other commands where the process that holds a data folder answers. Returns the undoing. */
export async function announceServer(
  dataDir: string,
  url: string,
  token: string,
): Promise<() => Promise<void>> {
  const path = announcementIn(dataDir);
  const reachable = url.replace('//0.0.0.0:', '//127.0.0.1:').replace('//[::]:', '//[::1]:');
  const announcement: Announcement = { url: reachable, pid: process.pid, token };
  await writeFile(`${path}.new`, JSON.stringify(announcement), { mode: 0o600 });
  await rename(`${path}.new`, path);
  return () => rm(path, { force: true });
}

/** Undefined unless the process that announced itself is still there. */
async function holderOf(dataDir: string): Promise<Announcement | undefined> {
  try {
    const holder = JSON.parse(await readFile(announcementIn(dataDir), 'utf8')) as Announcement;
    process.kill(holder.pid, 0);
    return holder;
  } catch {
    return undefined;
  }
}

type Query = Record<string, string | number | boolean | undefined>;

/** The JSON answer at /api/v1/PATH: to a POST if there is a body, and otherwise to a GET. */
export type AskServer = <Answer>(
  path: string,
  query?: Query,
  body?: Uint8Array<ArrayBuffer>,
) => Promise<Answer>;

/** Every request to the holder of a data folder is made here. */
async function askServer<Answer>(
  { url: serverUrl, token }: Announcement,
  ...[path, query = {}, body]: Parameters<AskServer>
): Promise<Answer> {
  const url = new URL(`/api/v1/${path}`, serverUrl);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${token}` },
      body,
      redirect: 'error',
    });
    answer = await response.json();
  } catch (cause) {
    throw new UsageError(`the cellmos that holds the data folder does not answer at ${serverUrl}`, {
      cause,
    });
  }
  if (response.ok) return answer as Answer;
  throw new UsageError(
    (answer as Partial<ErrorBody>).error?.message ?? `${serverUrl} answered ${response.status}`,
  );
}

/** The store, or the process that holds it. */
async function openFolder(dataDir: string): Promise<Store | Announcement> {
  const { openStore, StoreError } = await import('@cellmos/store');
  const giveUpMs = performance.now() + HOLDER_WAIT_MS;
  for (;;) {
    try {
      const store = await openStore({ dataDir });
      // Nobody else holds the folder, so an announcement is left from a crash.
      await rm(announcementIn(dataDir), { force: true });
      return store;
    } catch (error) {
      if (!(error instanceof StoreError && / in use /.test(error.message))) throw error;
      const holder = await holderOf(dataDir);
      if (holder) return holder;
      if (performance.now() > giveUpMs || error.cause) throw error;
      await sleep(RETRY_MS);
    }
  }
}

interface Work<Result> {
  /** Whether a data folder that does not exist is made. */
  creates?: boolean;
  direct(store: Store): Promise<Result>;
  served(ask: AskServer): Promise<Result>;
}

/** Does one job on the store that the flags name, by whichever way is open. */
export async function withStore<Result>(
  { data, clickhouse }: StoreFlags,
  work: Work<Result>,
): Promise<Result> {
  if (data && clickhouse) throw new UsageError('give --data or --clickhouse, not both');
  if (data && !work.creates && !existsSync(join(data, 'clickhouse'))) {
    throw new UsageError(`${data} is not a cellmos data folder`);
  }
  const { openStore, StoreError } = await import('@cellmos/store');
  let store: Store | undefined;
  try {
    const opened = clickhouse
      ? await openStore({ url: clickhouse })
      : data && (await openFolder(data));
    if (!opened)
      throw new UsageError('say where the store is, with --data DIR or --clickhouse URL');
    if ('token' in opened) return await work.served((...request) => askServer(opened, ...request));
    store = opened;
    // A folder's last holder may have left rollups due. On a server they are the writers' job.
    if (data) await store.refresh();
    return await work.direct(store);
  } catch (error) {
    throw error instanceof StoreError ? new UsageError(error.message) : error;
  } finally {
    await store?.close();
  }
}
