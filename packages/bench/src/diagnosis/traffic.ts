// Simulated packets through the real probe and scorer.
import { Readable } from 'node:stream';
import type { CallSample } from '@cellmos/diagnosis';
import { captureFrom, Probe, readCaptures } from '@cellmos/probe';
import { DEFAULT_SETTINGS, Scorer, type StreamWindow } from '@cellmos/scoring';
import { type PlantedFault, Simulation, type SimulationOptions } from '@cellmos/simulator';
import { SampleTable } from './samples.ts';

export const MINUTE_US = 60e6;
/** The alert loop judges a minute this long after its end. */
export const JUDGING_LAG_US = 15e6;

export interface Minute {
  samples: CallSample[];
  /** Windows that scoring held back, by the minute at whose judging they had first arrived. */
  late: Record<number, CallSample[]>;
}

export interface Traffic {
  startUs: number;
  packets: number;
  cells: string[];
  faults: readonly PlantedFault[];
  minutes: Minute[];
}

export async function runTraffic(options: SimulationOptions, minutes: number): Promise<Traffic> {
  const simulation = new Simulation({ ...options, collectTruth: false });
  const { startUs } = simulation;
  const tables = Array.from({ length: minutes }, () => new Map<number, SampleTable>());
  let latestUs = startUs;
  const window = (row: StreamWindow): void => {
    latestUs = Math.max(latestUs, row.endUs);
    const minute = Math.floor((row.startUs - startUs) / MINUTE_US);
    const arrival = Math.max(minute, Math.floor((latestUs - JUDGING_LAG_US - startUs) / MINUTE_US));
    const table = tables[minute]?.get(arrival) ?? new SampleTable();
    tables[minute]?.set(arrival, table);
    table.add(row);
  };
  const scorer = new Scorer(DEFAULT_SETTINGS, { window, call: () => undefined });
  const probe = new Probe({ probeId: 'study', position: 'core' }, scorer);
  const chunks = simulation.chunks(startUs + minutes * MINUTE_US + JUDGING_LAG_US);
  const input = await captureFrom('study', Readable.from(chunks, { highWaterMark: 1 }));
  await readCaptures(probe, [input], { afterChunk: () => scorer.advance(probe.nowUs) });
  return {
    startUs,
    packets: simulation.packets,
    cells: simulation.cells.map(({ cell }) => cell),
    faults: simulation.faults,
    minutes: tables.map((byArrival, minute) => ({
      samples: byArrival.get(minute)?.list() ?? [],
      late: Object.fromEntries(
        [...byArrival].filter(([at]) => at > minute).map(([at, table]) => [at, table.list()]),
      ),
    })),
  };
}
