import { isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { AlertLease } from '@cellmos/store';
import type { ApiOptions, App } from '../context.ts';
import { Evaluator } from './evaluator.ts';
import { Webhook } from './webhook.ts';

const TICK_MS = 1000;
const AFTER_FAILURE_MS = 5000;

function ownUrl(app: App): string | undefined {
  const bound = app.server.address();
  if (bound === null || typeof bound === 'string') return undefined;
  const { address, port } = bound;
  if (address === '0.0.0.0' || address === '::') return `http://${hostname()}:${port}`;
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

/** Judges and sends alerts for as long as the server is up and this process holds the lease. */
export function addAlertLoop(app: App, options: ApiOptions): void {
  const { database } = options.store;
  const stop = new AbortController();
  const lease = new AlertLease(database);
  const mayAct = async (): Promise<boolean> => !stop.signal.aborted && (await lease.isHeld());
  const evaluator = new Evaluator({
    database,
    limits: options.limits,
    notify: options.webhookUrl !== undefined,
    mayAct,
    isIdle: () => options.ingestStatus?.().ingest === 'idle',
  });
  // The lease is renewed on its own, so that a slow query does not lose it.
  const jobs: (() => Promise<unknown>)[] = [mayAct, () => evaluator.catchUp()];
  if (options.webhookUrl !== undefined) {
    const webhook = new Webhook({
      database,
      url: options.webhookUrl,
      baseUrl: () => options.publicUrl?.replace(/\/+$/, '') ?? ownUrl(app),
      mayAct,
      warn: (message) => app.log.warn(message),
    });
    jobs.push(() => webhook.sendWaiting());
  }

  async function repeat(job: () => Promise<unknown>): Promise<void> {
    const { signal } = stop;
    while (!signal.aborted) {
      const restMs = await job().then(
        () => TICK_MS,
        (err: unknown) => {
          app.log.error({ err }, 'alerts are held up');
          return AFTER_FAILURE_MS;
        },
      );
      await sleep(restMs, undefined, { signal, ref: false }).catch(() => undefined);
    }
  }

  let running: Promise<void>[] = [];
  app.addHook('onReady', async () => {
    running = jobs.map(repeat);
  });
  app.addHook('onClose', async () => {
    stop.abort();
    await Promise.all(running);
    // A lease that cannot be given up runs out by itself.
    await lease.release().catch(() => undefined);
  });
}
