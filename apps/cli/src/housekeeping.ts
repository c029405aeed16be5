import type { Retention, Store } from '@cellmos/store';
import type { Command } from 'commander';
import { numberIn } from './flags.ts';
import { warn } from './running.ts';

const REFRESH_MS = 5000;
const RETENTION_MS = 60_000;
const GIB = 2 ** 30;

export interface RetentionFlags {
  keepWindowsDays: number;
  keepCallsDays: number;
  keepTotalsDays: number;
  maxStoreGib?: number;
}

export function addRetentionFlags(command: Command): Command {
  const days = numberIn(1, 36_500);
  return command
    .option('--keep-windows-days <n>', 'for 5 s windows and their packet timing', days, 14)
    .option('--keep-calls-days <n>', 'for calls, streams and 1 min trends', days, 90)
    .option('--keep-totals-days <n>', 'for coarser trends and totals', days, 400)
    .option('--max-store-gib <n>', 'beyond this, the oldest data goes', numberIn(0.001, 1e9));
}

/** Applies retention, and finishes the rollups that a crash left undone. Returns the stop. */
export async function keepHouse(store: Store, flags: RetentionFlags): Promise<() => void> {
  const { applyRetention } = await import('@cellmos/store');
  const retention: Retention = {
    windowDays: flags.keepWindowsDays,
    callDays: flags.keepCallsDays,
    totalDays: flags.keepTotalsDays,
    maxBytes: (flags.maxStoreGib ?? Infinity) * GIB,
  };
  let isBusy = false;
  async function expire(): Promise<void> {
    if (isBusy) return;
    isBusy = true;
    try {
      const { droppedForSizeBytes, bytes } = await applyRetention(store.database, retention);
      if (droppedForSizeBytes > 0) warn('the store is at its cap, so its oldest data is dropped');
      if (bytes > retention.maxBytes) warn('the store is over its cap, with nothing old to drop');
    } catch (error) {
      warn(`cannot apply retention: ${(error as Error).message}`);
    }
    isBusy = false;
  }
  await expire();
  const timers = [
    setInterval(() => store.refreshSoon(), REFRESH_MS).unref(),
    setInterval(() => void expire(), RETENTION_MS).unref(),
  ];
  return () => timers.forEach(clearInterval);
}
