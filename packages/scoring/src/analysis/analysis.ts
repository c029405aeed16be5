import type { CallRecord, RowSink, StreamWindow } from '../rows.ts';
import { callResultOf, cellsOf } from './call-result.ts';
import { CellTotals } from './cell-totals.ts';
import { DirectionTotals } from './link-totals.ts';
import type { AnalysisResult, Directions } from './result.ts';
import { StreamTotals } from './stream-totals.ts';

/** Unclaimed media this close before a call's own is the same stream, from before its SDP passed. */
export const CONTINUES_WITHIN_US = 60_000_000;

function entry<Value>(map: Map<string, Value>, key: string, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

function worstCost({ uplink, downlink }: Directions): number {
  return Math.max(uplink?.networkCost ?? -1, downlink?.networkCost ?? -1);
}

/** Sums rows into streams, calls and cells, with no store. It grows with those, not with packets. */
export class Analysis implements RowSink {
  private readonly streams = new Map<string, StreamTotals[]>();
  private readonly calls = new Map<string, CallRecord>();

  call(record: CallRecord): void {
    this.calls.set(record.callKey, { ...record, ladder: [] });
  }

  window(window: StreamWindow): void {
    const { callKey } = window;
    const earlier = entry(this.streams, window.streamId, () => []);
    let stream = earlier.findLast(
      (known) =>
        known.callKey === callKey ||
        (known.callKey === null && Math.abs(window.startUs - known.endUs) < CONTINUES_WITHIN_US),
    );
    if (!stream) earlier.push((stream = new StreamTotals(window)));
    stream.add(window);
  }

  result(): AnalysisResult {
    const streams = [...this.streams.values()].flat().sort((a, b) => a.startUs - b.startUs);
    const calls = [...this.calls.values()].sort((a, b) => a.startUs - b.startUs);
    const byCall = new Map<string, StreamTotals[]>();
    for (const stream of streams) entry(byCall, stream.callKey ?? '', () => []).push(stream);
    return {
      streams: streams.map((stream) =>
        stream.result(this.calls.get(stream.callKey ?? '')?.mobility === 'moving'),
      ),
      calls: calls.map((call) => callResultOf(call, byCall.get(call.callKey) ?? [])),
      ...this.places(streams),
    };
  }

  private places(streams: StreamTotals[]): Pick<AnalysisResult, 'cells' | 'baseStations'> {
    const cells = new Map<string, CellTotals>();
    const stations = new Map<string, DirectionTotals>();
    const cellTotals = (cell: string): CellTotals => entry(cells, cell, () => new CellTotals(cell));
    for (const call of this.calls.values())
      for (const cell of cellsOf(call)) cellTotals(cell).addCall(call);

    for (const {
      direction,
      side,
      cell,
      baseStation,
      mobility,
      silent,
      callKey,
      isHandover,
      totals,
    } of streams.flatMap(({ stays }) => stays.all)) {
      const settled = (side && this.calls.get(callKey ?? '')?.[side].mobility) ?? mobility;
      const moving = settled === 'moving';
      if (cell === null) {
        entry(stations, baseStation ?? '', () => new DirectionTotals())[direction].absorb(
          totals,
          moving,
        );
        continue;
      }
      const { all, byMobility, oneWayCalls } = cellTotals(cell);
      if (silent) oneWayCalls.add(callKey);
      all[direction].absorb(totals, moving);
      byMobility[isHandover ? 'handover' : moving ? 'moving' : 'stationary'][direction].absorb(
        totals,
        moving,
      );
    }
    const worstFirst = (a: Directions, b: Directions): number => worstCost(b) - worstCost(a);
    return {
      cells: [...cells.values()].map((cell) => cell.result()).sort(worstFirst),
      baseStations: [...stations]
        .map(([baseStation, totals]) => ({ baseStation, ...totals.result() }))
        .sort(worstFirst),
    };
  }
}
