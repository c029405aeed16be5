import type { ReadHooks } from '../capture/read.ts';
import type { IdleClock } from './idle-clock.ts';

export const TICK_MS = 250;

/** Runs `read` while ticks keep packet time going. Hooks never overlap, and time stands during one. */
export async function withTicks<Result>(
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
