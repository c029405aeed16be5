// The inputs whose packets come as they happen.
import { setTimeout as sleep } from 'node:timers/promises';
import type { CaptureInput } from '../capture/open.ts';
import { readCaptures, type ReadHooks } from '../capture/read.ts';
import type { Inputs, InputSettings } from '../inputs.ts';
import type { Probe } from '../probe.ts';
import { WatchedFolder } from './folder.ts';
import { HepServer } from './hep-server.ts';
import { IdleClock } from './idle-clock.ts';
import { openInterface } from './interface.ts';
import { TICK_MS, withTicks } from './ticks.ts';

/** A pipe whose packets are this close to the wall clock is a live capture, not a replay. */
const LIVE_WITHIN_US = 5_000_000;
const MAX_WARNINGS = 100;

export function pipeFeed(captures: CaptureInput[]): Inputs['feed'] {
  return (probe, hooks) => {
    const clock = new IdleClock(probe);
    hooks.signal?.addEventListener('abort', () => process.stdin.destroy());
    return withTicks(clock, hooks, (runHook) => {
      const afterChunk = (): Promise<void> => {
        const { clockUs } = probe.kernel;
        clock.heard(Math.abs(clockUs - Date.now() * 1000) < LIVE_WITHIN_US ? clockUs : 0);
        return runHook();
      };
      return readCaptures(probe, captures, { ...hooks, afterChunk });
    });
  };
}

export async function folderInputs(path: string): Promise<Inputs> {
  const folder = await WatchedFolder.open(path);
  async function feed(probe: Probe, hooks: ReadHooks): Promise<string[]> {
    const warnings: string[] = [];
    const warn = (warning: string): void => {
      if (warnings.length < MAX_WARNINGS) warnings.push(warning);
    };
    const signal = hooks.signal ?? new AbortController().signal;
    // Files come late and in bulk, so the clock is left to their packets.
    return withTicks(new IdleClock(probe), hooks, async (afterChunk) => {
      for await (const capture of folder.captures(signal, warn)) {
        (await readCaptures(probe, [capture], { signal, afterChunk })).forEach(warn);
      }
      return warnings;
    });
  }
  return { names: [folder.path], isLive: true, captures: [], feed };
}

export async function networkInputs({
  hep: hepSettings,
  ...settings
}: InputSettings): Promise<Inputs> {
  const hep = hepSettings && (await HepServer.listen(hepSettings));
  const capture = settings.interface
    ? await openInterface({ ...settings, interface: settings.interface }).catch(
        (error: unknown) => {
          hep?.close();
          throw error;
        },
      )
    : undefined;

  async function feed(probe: Probe, hooks: ReadHooks): Promise<string[]> {
    const clock = new IdleClock(probe);
    if (hep) {
      hep.listener = {
        refused: (reason) => probe.refuseHep(reason),
        packet(packet) {
          // Beside an interface, the capture's clock is the probe's only one.
          probe.receiveHep(capture ? { ...packet, timeUs: Date.now() * 1000 } : packet);
          clock.heard(capture ? Date.now() * 1000 : packet.timeUs);
        },
      };
    }
    return withTicks(clock, hooks, async (runHook) => {
      if (!capture) {
        while (!hooks.signal?.aborted) await sleep(TICK_MS);
        return [];
      }
      if (hooks.signal?.aborted) capture.stop();
      hooks.signal?.addEventListener('abort', capture.stop);
      const afterChunk = (): Promise<void> => {
        clock.heard(probe.kernel.clockUs);
        return runHook();
      };
      return readCaptures(probe, [capture.input], { afterChunk });
    }).finally(() => hep?.close());
  }
  const names = [
    ...(capture ? [capture.input.name] : []),
    ...(hep ? [`HEP on ${hep.address}`] : []),
  ];
  return { names, isLive: true, captures: [], feed };
}
