import { spawn, spawnSync } from 'node:child_process';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { CELLMOS, findTool, type Tool } from '@cellmos/testing';
import { onTestFinished } from 'vitest';

export const LOOPBACK = '127.0.0.1';

export function captureTool(name: 'tcpdump' | 'dumpcap'): Tool {
  return {
    name: `${name}, with the right to capture`,
    install: `apt-get install ${name === 'tcpdump' ? name : 'tshark'}, and run as root`,
    present: () => spawnSync(findTool(name) ?? name, ['-i', 'lo', '-L']).status === 0,
  };
}

export async function until(what: string, condition: () => boolean) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 1200) throw new Error(`gave up waiting for ${what}`);
    await sleep(100);
  }
}

/** Runs a program until the test ends. */
export function start(command: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  const closed = once(child, 'close');
  const seen = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (seen.stdout += chunk));
  child.stderr.on('data', (chunk) => (seen.stderr += chunk));
  const stop = async () => {
    child.kill('SIGTERM');
    return (await closed)[0];
  };
  onTestFinished(async () => void (await stop()));
  const output = () => seen.stdout + seen.stderr;
  async function prints(pattern: RegExp) {
    await until(
      `${command} to print ${pattern}`,
      () => pattern.test(output()) || child.exitCode !== null,
    );
    const match = pattern.exec(output());
    if (!match) throw new Error(`${command} ended early:\n${output()}`);
    return match;
  }
  return { seen, prints, stop };
}

/** `cellmos analyze` on live input. `result` stops it, and gives its JSON. */
export async function listen(args: string[], env: Record<string, string> = {}) {
  const analyze = start(process.execPath, [CELLMOS, 'analyze', '--json', ...args], env);
  const [, source] = await analyze.prints(/Reading (.*)\n/);
  async function result() {
    // What was sent last may still be in a capture tool's buffer.
    await sleep(2000);
    if ((await analyze.stop()) !== 0) throw new Error(analyze.seen.stderr);
    return JSON.parse(analyze.seen.stdout);
  }
  return { port: Number(source!.split(':').at(-1)), result };
}

export async function bind(port = 0): Promise<Socket> {
  const socket = createSocket('udp4');
  await once(socket.bind(port, LOOPBACK), 'listening');
  return socket;
}

/** Two sockets for RTP and RTCP: an even port, and the next. */
export async function bindPair(): Promise<[Socket, Socket]> {
  for (;;) {
    const first = await bind();
    const { port } = first.address();
    const second = port % 2 === 0 ? await bind(port + 1).catch(() => undefined) : undefined;
    if (second) return [first, second];
    first.close();
  }
}

/** An even port that was free just now, as was the next. */
export async function freePort() {
  const pair = await bindPair();
  const { port } = pair[0].address();
  await Promise.all(pair.map((socket) => once(socket.close(), 'close')));
  return port;
}
