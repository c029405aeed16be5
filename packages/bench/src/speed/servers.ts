// The real servers and commands that the benchmarks run beside them, all on loopback.
import { ok } from 'node:assert';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CELLMOS, WORK_FOLDER } from './process.ts';

export interface Command {
  url: string;
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, 'close');
}

export class Servers {
  private readonly folder = mkdtempSync(join(WORK_FOLDER, 'servers-'));
  private readonly children: ChildProcess[] = [];

  /** Returns HOST:PORT. */
  async launch(name: 'kafka' | 'clickhouse'): Promise<string> {
    const launcher = fileURLToPath(new URL(`../../../../infra/local/${name}.js`, import.meta.url));
    const port = await freePort();
    await this.start(
      [launcher, '--port', `${port}`, '--data', join(this.folder, name)],
      /is listening at/,
    );
    return `127.0.0.1:${port}`;
  }

  cellmos(...args: string[]): Promise<Command> {
    return this.start([CELLMOS, ...args, '--port', '0'], /http:\/\/127\.0\.0\.1:\d+(?=\n)/);
  }

  async close(): Promise<void> {
    for (const child of this.children.reverse()) await stop(child);
    rmSync(this.folder, { recursive: true });
  }

  private start(args: string[], ready: RegExp): Promise<Command> {
    const child = spawn(process.execPath, args);
    this.children.push(child);
    let output = '';
    return new Promise((resolve, reject) => {
      const read = (text: Buffer): void => {
        const [url] = ready.exec((output += String(text))) ?? [];
        if (url) resolve({ url, stop: () => stop(child) });
      };
      child.stdout.on('data', read);
      child.stderr.on('data', read);
      child.on('close', () => reject(new Error(`${args.join(' ')} ended:\n${output}`)));
    });
  }
}

export async function ask<Answer>({ url }: Command, path: string): Promise<Answer> {
  const response = await fetch(`${url}/api/v1/${path}`);
  ok(response.ok, `${path} answered ${response.status}`);
  return (await response.json()) as Answer;
}

export async function metricsOf({ url }: Command): Promise<(name: string) => number> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  return (name) =>
    Number(
      lines
        .find((line) => line.startsWith(`${name} `))
        ?.split(' ')
        .at(-1) ?? 0,
    );
}
