import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_BACK_OFF_MS = 250;
const MAX_BACK_OFF_MS = 5000;

/** Sleeps, but not beyond the signal. */
export function rest(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => undefined);
}

export function backOffMs(failures: number): number {
  return Math.min(FIRST_BACK_OFF_MS * 2 ** failures, MAX_BACK_OFF_MS);
}

/** Waits for work to end in any way, but not for long: its peer may be gone. */
export async function atMost(ms: number, work: Promise<unknown> | undefined): Promise<void> {
  const done = new AbortController();
  await Promise.race([work?.catch(() => undefined), rest(ms, done.signal)]);
  done.abort();
}

/** Waits for work, but not beyond the signal. */
export function untilAborted(signal: AbortSignal, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (): void => resolve();
    if (signal.aborted) leave();
    signal.addEventListener('abort', leave);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', leave));
  });
}
