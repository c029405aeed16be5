// What the two local servers share: their flags, and running in the foreground.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';

export const HOST = '127.0.0.1';

export function refuse(message) {
  process.stderr.write(`${message}\n`);
  process.exit(2);
}

/** Returns the port that it took and gave back. Port 0 finds a free one. */
export async function tryPort(port) {
  const server = createServer().listen(port, HOST);
  await once(server, 'listening');
  const taken = server.address().port;
  await new Promise((done) => server.close(done));
  return taken;
}

export async function readFlags(name, defaultPort, more = {}) {
  const options = {
    port: { type: 'string', default: String(defaultPort) },
    data: { type: 'string' },
    ...more,
  };
  const usage = `usage: npm run ${name} -- [--port N] --data DIR`;
  let values;
  try {
    ({ values } = parseArgs({ options }));
  } catch (error) {
    refuse(`${error.message}; ${usage}`);
  }
  const port = Number(values.port);
  if (!values.data || !Number.isInteger(port) || port < 1 || port > 65535) refuse(usage);
  await tryPort(port).catch((error) => refuse(`cannot listen on port ${port}: ${error.code}`));
  // npm runs a script in the package's folder, and says where it was called from.
  const data = resolve(process.env.INIT_CWD ?? '.', values.data);
  try {
    mkdirSync(data, { recursive: true });
  } catch (error) {
    refuse(`cannot use ${data} as a data folder: ${error.code}`);
  }
  return { ...values, port, data };
}

export async function untilListening(port) {
  for (;;) {
    const socket = connect(port, HOST);
    try {
      return await once(socket, 'connect');
    } catch {
      await sleep(100);
    } finally {
      socket.destroy();
    }
  }
}

/** The server lives as long as this process, and a signal to this process stops it. */
export function runServer(command, args, { stopWith = 'SIGTERM', stdio = 'inherit' } = {}) {
  const server = spawn(command, args, { stdio });
  let stopping = false;
  server.on('error', (error) => refuse(`cannot run ${command}: ${error.code}`));
  server.on('exit', (code) => process.exit(stopping ? 0 : (code ?? 1)));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      stopping = true;
      server.kill(stopWith);
    });
  }
  return server;
}
