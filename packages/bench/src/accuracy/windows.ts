// A call's loss in the 5 s windows that the product scores, so that a fit need not rerun it.
import { R_NETWORK_CEILING, scoreIntegrated, type Codec } from '@cellmos/emodel';
import type { Delivery } from './channel.ts';

const WINDOW_MS = 5000;

export interface LossWindow {
  /** Its share of the call's speech. */
  weight: number;
  lossPercent: number;
  burstRatio: number;
}

export function lossWindows(deliveries: readonly Delivery[]): LossWindow[] {
  const windows: boolean[][] = [];
  let startMs = -Infinity;
  let missed: boolean[] = [];
  for (const { packet, fate, arrivalMs } of deliveries) {
    if (packet.speech) missed.push(fate !== 'played');
    // A gap counts in the window of the packet that ends it.
    if (fate === 'lost') continue;
    if (arrivalMs - startMs >= WINDOW_MS) {
      windows.push([]);
      startMs = arrivalMs;
    }
    windows.at(-1)?.push(...missed);
    missed = [];
  }
  const speechPackets = windows.flat().length;
  return windows
    .filter((window) => window.length > 0)
    .map((window) => {
      const losses = window.filter(Boolean).length;
      const runs = window.filter((lost, index) => lost && !window[index - 1]).length;
      const loss = losses / window.length;
      const burstRatio = runs > 0 ? (losses / runs) * (1 - loss) : 1;
      return { weight: window.length / speechPackets, lossPercent: 100 * loss, burstRatio };
    });
}

/** The call's mean R with no delay and no advantage, on the codec's own scale. */
export function listeningR(codec: Codec, windows: readonly LossWindow[]): number {
  let r = R_NETWORK_CEILING;
  for (const { weight, lossPercent, burstRatio } of windows) {
    const conditions = { codec, lossPercent, burstRatio, discardPercent: 0, delayMs: 0 };
    const { codecCost, lossCost } = scoreIntegrated({ ...conditions, mobility: 'fixed' });
    r -= weight * (codecCost + lossCost);
  }
  return r;
}
