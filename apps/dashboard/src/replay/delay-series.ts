import type { BufferPolicy, StreamPlayout } from '@cellmos/api/contract';
import type { Point, Series } from '../charts/series.ts';
import { POLICIES } from './policies.ts';

/** Several packet times, so that jitter and loss do not pass for a pause. */
const PAUSE_MS_PER_PACKET = 100;

/** The packets' delay, and the playout lines of `drawn`. */
export function delaySeries({ chart, startUs }: StreamPlayout, drawn: BufferPolicy[]): Series[] {
  // A sleeping radio delivers several packets in one millisecond. The most delayed stands for them.
  const indexAt = new Map<number, number>();
  chart.timeMs.forEach((timeMs, index) => {
    const atMs = Math.round(startUs / 1000 + timeMs);
    const heldMs = chart.delayMs[indexAt.get(atMs) ?? -1] ?? -Infinity;
    if ((chart.delayMs[index] ?? 0) > heldMs) indexAt.set(atMs, index);
  });
  const kept = [...indexAt];
  const pauseMs = PAUSE_MS_PER_PACKET * (chart.packetsPerPoint + 2);
  // In a pause there is no delay to draw, and a playout line stays where it was.
  const points = (values: number[], inPause: 'gap' | 'level'): Point[] =>
    kept.flatMap(([atMs, index], place): Point[] => {
      const value = values[index] ?? null;
      const nextMs = kept[place + 1]?.[0] ?? atMs;
      const pause: Point = [nextMs - 1, inPause === 'gap' ? null : value];
      return nextMs - atMs > pauseMs ? [[atMs, value], pause] : [[atMs, value]];
    });
  return [
    {
      name: 'Packet delay',
      colour: '--series-neutral',
      line: 'solid',
      isBackdrop: true,
      points: points(chart.delayMs, 'gap'),
    },
    ...chart.lines
      .filter(({ policy }) => drawn.includes(policy))
      .map(({ policy, playoutMs }) => ({
        ...POLICIES[policy],
        points: points(playoutMs, 'level'),
      })),
  ];
}
