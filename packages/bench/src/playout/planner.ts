// The planner beside a Monte Carlo run and the paper's figures.
import { plan } from '@cellmos/playout/planner';
import { Random } from '@cellmos/simulator';
import { markdownTable } from '../markdown.ts';
import { deepestBufferMs, drawTalkspurts } from './monte-carlo.ts';

const PAPER_MS = { 'G.711': 92, 'GSM-EFR': 89, 'G.729A': 66, 'G.723.1': 28 };
const TALKSPURTS = 20_000;

const shown = (ms: number | null): string => (ms === null || ms < 0 ? 'none' : ms.toFixed(1));

export function studyPlanner(): string {
  const rows = Object.entries(PAPER_MS).map(([codec, paperMs]) => {
    const { settings, worstPhaseMs, ...found } = plan({ codec });
    const { maxBufferMs, meanBufferMs, bestBufferMs, minBufferMs } = found;
    // The buffer leaps up just after the worst phase, and sampling error can move the leap.
    const drawnMs = Math.min(
      ...[0, 0.5, 1].map((earlierMs) => {
        const drawn = drawTalkspurts(settings, worstPhaseMs - earlierMs, TALKSPURTS, new Random(1));
        return deepestBufferMs(settings, drawn);
      }),
    );
    return [
      codec,
      ...[maxBufferMs, drawnMs, meanBufferMs, bestBufferMs, minBufferMs].map(shown),
      paperMs,
      shown(plan({ codec, packMs: 0, listenMs: 0 }).maxBufferMs),
    ];
  });
  const header = ['Codec', 'Worst phase', 'Monte Carlo', 'Mean', 'Best', 'Least', 'Paper'];
  const noneFrom = (packMs: number, listenMs: number): number => {
    let sleepMs = 10;
    while (plan({ sleepMs, packMs, listenMs }).maxBufferMs !== null) sleepMs += 10;
    return sleepMs;
  };
  return `${markdownTable([...header, 'Without 45 ms'], rows)}

For G.729A no buffer fits from a cycle of ${noneFrom(20, 5)} ms, or ${noneFrom(0, 0)} ms without the 45 ms. The paper says 140 ms.`;
}
