// Everything that a probe can be fed from, behind one interface.
import { setTimeout as sleep } from 'node:timers/promises';
import { CaptureError, openCaptures, type CaptureInput } from './capture/open.ts';
import { readCaptures, type ReadHooks } from './capture/read.ts';
import { WatchedFolder } from './live/folder.ts';
import { HepServer, type HepSettings } from './live/hep-server.ts';
import { IdleClock } from './live/idle-clock.ts';
import { openInterface, type InterfaceSettings } from './live/interface.ts';
import type { Probe } from './probe.ts';

export interface InputSettings extends Partial<InterfaceSettings> {
  watch?: string | undefined;
  hep?: HepSettings | undefined;
}

export interface Inputs {
  names: string[];
  /** It ends only when it is told to. */
  isLive: boolean;
  /** For showing progress. */
  captures: CaptureInput[];
  /** Feeds a probe until the input ends or `hooks.signal` aborts, and returns warnings. */
  feed(probe: Probe, hooks: ReadHooks): Promise<string[]>;
}

const TICK_MS = 250;
/** A pipe whose packets are this close to the wall clock is a live capture, not a replay. */
const LIVE_WITHIN_US = 5_000_000;
const MAX_WARNINGS = 100;

/** Runs `read` while ticks keep packet time going. Hooks never overlap, and time stands during one. */
async function withTicks<Result>(
  clock: IdleClock,
  { afterChunk }: ReadHooks,
  read: (afterChunk: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  let queue = Promise.resolve();
  let running = 0;
  const runHook = (): Promise<void> => {
    running++;
    const timed = async (): Promise<void> => {
      const startMs = performance.now();
      await afterChunk?.();
      clock.heldBack(performance.now() - startMs);
    };
    return (queue = queue.then(timed).finally(() => running--));
  };
  let timer: NodeJS.Timeout | undefined;
  const failed = new Promise<never>((_, reject) => {
    timer = setInterval(() => {
      if (running > 0) return;
      clock.tick();
      runHook().catch(reject);
    }, TICK_MS);
  });
  try {
    return await Promise.race([read(runHook), failed]);
  } finally {
    clearInterval(timer);
    await queue;
  }
}

/** Captures that are already open, such as an upload or the demo. */
export function inputsOf(captures: CaptureInput[]): Inputs {
  const names = captures.map(({ name }) => name);
  return {
    names,
    isLive: false,
    captures,
    feed: (probe, hooks) => readCaptures(probe, captures, hooks),
  };
}

function pipeInputs(captures: CaptureInput[]): Inputs {
  const feed = (probe: Probe, hooks: ReadHooks): Promise<string[]> => {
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
  return { ...inputsOf(captures), feed };
}

function folderInputs(folder: WatchedFolder): Inputs {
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

async function liveInputs({ hep: hepSettings, ...settings }: InputSettings): Promise<Inputs> {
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

/** Opens files, a folder, or an interface and HEP. It rejects with a `CaptureError` what it cannot. */
export async function openInputs(files: string[], settings: InputSettings): Promise<Inputs> {
  const isLive = settings.interface !== undefined || settings.hep !== undefined;
  if (Number(files.length > 0) + Number(settings.watch !== undefined) + Number(isLive) > 1) {
    throw new CaptureError(
      'give files, or a folder to watch, or live input (an interface, HEP), not several',
    );
  }
  if (isLive) return liveInputs(settings);
  if (settings.watch !== undefined) return folderInputs(await WatchedFolder.open(settings.watch));
  const captures = await openCaptures(files);
  return files.includes('-') ? pipeInputs(captures) : inputsOf(captures);
}
