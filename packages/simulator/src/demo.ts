import { setImmediate, setTimeout } from 'node:timers/promises';
import { plantFaults, type Fault, type PlantedFault } from './network/faults.ts';
import { layOut, type Cell } from './network/layout.ts';
import type { SimulationOptions } from './options.ts';
import { Random } from './random.ts';
import { Simulation } from './simulation.ts';

export const DEMO_HISTORY_S = 30 * 60;
const LIVE_STEP_MS = 250;

const LAYOUT = { sites: 8, nrShare: 0.25, ipv6Transport: false };
const HARBOUR_2 = '001-01-105218';
const MARKET_2 = '001-01-105474';
const OLD_TOWN_1 = '001-01-105729';
const STATION_1 = '001-01-106241';
const RIVERSIDE_3 = '001-01-106755';

const FAULTS: Fault[] = [
  { kind: 'weak-uplink', cell: HARBOUR_2 },
  { kind: 'congested-downlink', cell: OLD_TOWN_1, lossPercent: 9, startS: 300 },
  { kind: 'bad-neighbour', from: STATION_1, to: MARKET_2, gapMs: 1200 },
  { kind: 'one-way-audio', cell: RIVERSIDE_3, callShare: 0.4 },
];

/** The demo's network, for a `Simulation` of one's own. */
export const DEMO_OPTIONS: SimulationOptions = {
  ...LAYOUT,
  concurrentCalls: 32,
  movingShare: 0.3,
  faults: FAULTS,
  cellWeights: { [HARBOUR_2]: 3, [OLD_TOWN_1]: 3, [STATION_1]: 4, [RIVERSIDE_3]: 2 },
};

export const DEMO_CELLS: readonly Cell[] = layOut(LAYOUT).cells;
export const DEMO_FAULTS: readonly PlantedFault[] = plantFaults(FAULTS, DEMO_CELLS, new Random(0));

export interface DemoOptions {
  /** Ends the traffic, with no error. */
  signal?: AbortSignal;
  /** The present in Unix microseconds, or a clock that tells it. By default, the system's. */
  nowUs?: number | (() => number);
}

/** An endless pcap: half an hour of history as fast as it is read, then in step with the clock. */
export async function* demoTraffic({ signal, nowUs }: DemoOptions = {}): AsyncIterable<Uint8Array> {
  const systemUs = (): number => 1000 * Date.now();
  const offsetUs = typeof nowUs === 'number' ? nowUs - systemUs() : 0;
  const clockUs = typeof nowUs === 'function' ? nowUs : () => systemUs() + offsetUs;
  const startUs = Math.floor(clockUs()) - DEMO_HISTORY_S * 1e6;
  const simulation = new Simulation({ ...DEMO_OPTIONS, startUs, collectTruth: false });
  while (!signal?.aborted) {
    for (const chunk of simulation.chunks(clockUs())) {
      yield chunk;
      await setImmediate();
      if (signal?.aborted) return;
    }
    await setTimeout(LIVE_STEP_MS);
  }
}
