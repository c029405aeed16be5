// The real servers and the built command, each in a process group of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { CELLMOS, type Tool } from '@cellmos/testing';
import { expect, vi } from 'vitest';

export const KAFKA_TOOLS: Tool[] = [
  { name: 'java', install: 'apt-get install default-jre-headless' },
  { name: 'mvn', install: 'apt-get install maven' },
];
export const PYTHON: Tool = { name: 'python3', install: 'apt-get install python3' };

const running = new Set<Process>();

export const eventually = <Result>(check: () => Result | Promise<Result>, timeout = 120_000) =>
  vi.waitFor(check, { timeout, interval: 500 });

export class Process {
  stdout = '';
  stderr = '';
  readonly child;
  readonly exited: Promise<number | null>;

  constructor(args: string[], env: Record<string, string> = {}) {
    this.child = spawn(process.execPath, args, { detached: true, env: { ...process.env, ...env } });
    this.child.stdout.on('data', (text) => (this.stdout += text));
    this.child.stderr.on('data', (text) => (this.stderr += text));
    running.add(this);
    this.exited = once(this.child, 'close').then(([code]) => (running.delete(this), code));
  }

  async prints(pattern: RegExp): Promise<string> {
    for (;;) {
      const found = pattern.exec(this.stdout + this.stderr);
      if (found) return found[0];
      if (!running.has(this)) throw new Error(`it ended without ${pattern}:\n${this.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }

  /** To a launcher and its server alike. */
  signal(name: NodeJS.Signals): void {
    if (running.has(this)) process.kill(-this.child.pid!, name);
  }

  stop(name: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.signal(name);
    return this.exited;
  }

  async fetch(path: string, init?: RequestInit): Promise<Response> {
    return fetch((await this.prints(/http:\/\/127\.0\.0\.1:\d+(?=\n)/)) + path, init);
  }

  async get<Body>(path: string): Promise<Body> {
    const response = await this.fetch(`/api/v1/${path}`);
    expect(response.status, path).toBe(200);
    return response.json();
  }

  async health(): Promise<number> {
    return (await this.fetch('/healthz')).status;
  }

  async metric(name: string): Promise<number | undefined> {
    const lines = (await (await this.fetch('/metrics')).text()).split('\n');
    const line = lines.find((text) => text.startsWith(`cellmos_${name} `));
    return line === undefined ? undefined : Number(line.split(' ').at(-1));
  }
}

export const cellmos = (args: string[], env?: Record<string, string>) =>
  new Process([CELLMOS, ...args], env);

export async function killAll(): Promise<void> {
  await Promise.all([...running].map((one) => one.stop('SIGKILL')));
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function launch(
  name: 'kafka' | 'clickhouse',
  port: number,
  data: string,
  ...more: string[]
): Promise<Process> {
  const launcher = fileURLToPath(new URL(`../../infra/local/${name}.js`, import.meta.url));
  const server = new Process([launcher, '--port', String(port), '--data', data, ...more]);
  await server.prints(/is listening at/);
  return server;
}
