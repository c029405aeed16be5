// What the commands that run until they are stopped have in common: signals, a log and an exit.
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const REPEAT_AFTER_MS = 60_000;
const MAX_REMEMBERED = 1000;
const EXIT_GRACE_MS = 500;

const warnedMs = new Map<string, number>();

export const log = (line: string): void => void process.stderr.write(`${line}\n`);

/** An outage repeats its warning many times a second, and the log shows it once a minute. */
export function warn(line: string): void {
  const nowMs = performance.now();
  if (nowMs - (warnedMs.get(line) ?? -Infinity) < REPEAT_AFTER_MS) return;
  if (warnedMs.size >= MAX_REMEMBERED) warnedMs.clear();
  warnedMs.set(line, nowMs);
  log(`Warning: ${line}`);
}

export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  // A repeated signal must not cut the drain short: under npm, one Ctrl-C arrives twice.
  for (const name of STOP_SIGNALS) process.on(name, () => stop.abort());
  return stop.signal;
}

/** A request to a peer that has gone would keep the process alive until it timed out. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
}
