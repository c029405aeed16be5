import { AgingMap, handsetKey } from '@cellmos/messages';
import type { Dialog } from './dialogs.ts';

const NETWORK_LIMITS = { maxEntries: 100_000, maxAgeMs: 10 * 60_000 };
const MAX_WATCHED = 100_000;
/** A call is silent if it has no media this long after its answer; or, if it ends, the shorter time. */
const SILENT_AFTER_US = 10_000_000;
const SILENT_AT_END_US = 3_000_000;

/** An IPv4 /24 or an IPv6 /64. */
function networkOf(address: string): string {
  return address.includes(':') ? handsetKey(address) : address.slice(0, address.lastIndexOf('.'));
}

/**
 * Finds answered calls with no media at all. That says something only where the probe would have
 * seen it, so the probe must have seen other media on a network that the call's SDP names.
 */
export class MissingMedia {
  private readonly networks = new AgingMap<true>(NETWORK_LIMITS);
  private readonly watched = new Map<Dialog, { answerUs: number; endUs?: number }>();

  constructor(private readonly onSilent: (dialog: Dialog, timeUs: number) => void) {}

  sawMedia(address: string, timeUs: number): void {
    this.networks.set(networkOf(address), true, timeUs);
  }

  answered(dialog: Dialog, answerUs: number): void {
    if (!dialog.hadMedia && this.watched.size < MAX_WATCHED) this.watched.set(dialog, { answerUs });
  }

  ended(dialog: Dialog, endUs: number): void {
    const times = this.watched.get(dialog);
    if (times) times.endUs = endUs;
  }

  /** Judges the calls that are due at `nowUs`; with `last`, all that can be judged. */
  advance(nowUs: number, last = false): void {
    for (const [dialog, { answerUs, endUs = nowUs }] of this.watched) {
      if (!last && nowUs - answerUs < SILENT_AFTER_US) break;
      this.watched.delete(dialog);
      if (dialog.hadMedia || dialog.onHold || endUs - answerUs < SILENT_AT_END_US) continue;
      const onPath = [...dialog.lines.values()].some((line) =>
        this.networks.get(networkOf(line.address)),
      );
      if (onPath) this.onSilent(dialog, answerUs + SILENT_AT_END_US);
    }
    this.networks.expire(nowUs);
  }
}
