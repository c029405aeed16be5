import type { CallRecord } from '../rows.ts';
import { isoTime, round } from './figures.ts';
import { QualityTotals } from './quality-totals.ts';
import type { CallResult } from './result.ts';
import type { StreamTotals } from './stream-totals.ts';

export function cellsOf({ caller, callee }: CallRecord): string[] {
  return [...new Set([...caller.cells, ...callee.cells])];
}

export function callResultOf(call: CallRecord, streams: StreamTotals[]): CallResult {
  const {
    callId,
    callKey,
    legs,
    outcome,
    answerUs,
    endUs,
    setupMs,
    releaseCause,
    mobility,
    caller,
    callee,
  } = call;
  const quality = new QualityTotals();
  for (const stream of streams) quality.absorb(stream.quality, mobility === 'moving');
  return {
    callId,
    callKey,
    legs,
    start: isoTime(call.startUs),
    durationMs: answerUs === null || endUs === null ? null : Math.round((endUs - answerUs) / 1000),
    outcome,
    setupMs: setupMs && Math.round(setupMs),
    releaseCause,
    mobility,
    ...quality.result(),
    caller,
    callee,
    cells: cellsOf(call),
    handovers: call.handovers.map(({ atUs, ...handover }) => ({
      ...handover,
      at: isoTime(atUs),
      uncertaintyMs: Math.round(handover.uncertaintyMs),
      gapMs: handover.gapMs && round(handover.gapMs, 0),
    })),
    faults: [...new Set([...call.faults, ...streams.flatMap((stream) => [...stream.faults])])],
  };
}
