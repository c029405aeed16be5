import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { CELLMOS } from '@cellmos/testing';

export interface Server {
  url: string;
  /** The body of GET /api/v1/PATH. */
  get: <Body>(path: string) => Promise<Body>;
  stop: () => Promise<void>;
}

/** Runs the built `cellmos serve` on a free port, and waits until its input is loaded. */
export function startServer(...args: string[]): Promise<Server> {
  return startLockedServer(null, ...args);
}

/** The same, for a server that needs `token`. */
export async function startLockedServer(token: string | null, ...args: string[]): Promise<Server> {
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  const child = spawn(process.execPath, [CELLMOS, 'serve', ...args, '--port', '0']);
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (chunk) => (output += chunk));
    child.stdout.on('data', (chunk) => {
      const found = /(http:\/\/[\w.]+:\d+)\D/.exec((output += chunk));
      if (found) resolve(found[1]!);
    });
    void exited.then(() => reject(new Error(`cellmos serve ended early:\n${output}`)));
  });

  async function get<Body>(path: string): Promise<Body> {
    const response = await fetch(`${url}/api/v1/${path}`, { headers });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return response.json();
  }

  async function stop(): Promise<void> {
    child.kill();
    await exited;
  }

  try {
    while ((await get<{ ingest: string }>('status')).ingest === 'loading') await sleep(200);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, get, stop };
}
