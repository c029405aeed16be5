import { type Fault, Random, Simulation, type SimulationOptions } from '@cellmos/simulator';

/** A quarter of calls have a handset at each end, so this puts 5 in the average cell. */
const CALLS_PER_SITE = 12;
const FAULTS_OF_A_KIND = 2;

/** In the second minute, so that seven minutes of traffic give each fault five. */
const startOf = (random: Random): number => Math.round(random.between(60, 105));

/** Loss at half the sites. Beside it, a backhaul fault could not be told apart, so it runs alone. */
function coreNetwork(seed: number, sites: number): SimulationOptions {
  const random = new Random(seed);
  const names = new Simulation({ sites, concurrentCalls: 1 }).sites.map(({ name }) => name);
  const settings = { lossPercent: random.between(3, 5), startS: startOf(random) };
  const faults: Fault[] = [{ kind: 'core', sites: names.slice(sites / 2), ...settings }];
  return { ...healthyNetwork(seed, sites), faults };
}

/** Each other kind, on sites of their own, from about half of the simulator's default strength. */
function faultyNetwork(seed: number, sites: number): SimulationOptions {
  const random = new Random(seed);
  const startS = (): number => startOf(random);
  const { cells } = new Simulation({ sites, concurrentCalls: 1 });
  const free = [...new Set(cells.map(({ site }) => site))];
  const faults: Fault[] = [];
  const takeSite = (): string => free.splice(free.indexOf(random.pick(free)), 1)[0] ?? '';
  const takeCell = (): (typeof cells)[number] => {
    const site = takeSite();
    return random.pick(cells.filter((cell) => cell.site === site));
  };
  for (let round = 0; round < FAULTS_OF_A_KIND; round++) {
    const across = cells.filter((cell) => free.includes(cell.site));
    const { from, to } = random.pick(
      across.flatMap((a) =>
        across
          .filter((b) => b.site !== a.site && a.neighbours.includes(b.cell))
          .map((b) => ({ from: a, to: b })),
      ),
    );
    for (const { site } of [from, to]) free.splice(free.indexOf(site), 1);
    const gapMs = random.between(500, 1200);
    faults.push({ kind: 'bad-neighbour', from: from.cell, to: to.cell, gapMs, startS: startS() });
  }
  for (let round = 0; round < FAULTS_OF_A_KIND; round++) {
    const target = (): { cell: string; startS: number } => ({
      cell: takeCell().cell,
      startS: startS(),
    });
    const direction = round % 2 === 0 ? 'uplink' : 'downlink';
    faults.push(
      { kind: 'weak-uplink', ...target(), lossPercent: random.between(3, 10) },
      { kind: 'congested-downlink', ...target(), lossPercent: random.between(3, 10) },
      { kind: 'uplink-jitter', ...target(), jitterMs: random.between(25, 60) },
      { kind: 'delay', ...target(), delayMs: random.between(125, 300) },
      { kind: 'one-way-audio', ...target(), direction, callShare: random.between(0.3, 0.7) },
    );
  }
  const lossPercent = random.between(3, 6);
  faults.push({ kind: 'backhaul', site: takeSite(), startS: startS(), lossPercent });
  return { ...healthyNetwork(seed, sites), faults };
}

function healthyNetwork(seed: number, sites: number): SimulationOptions {
  return { seed, sites, concurrentCalls: sites * CALLS_PER_SITE };
}

export const SCENARIOS = { faulty: faultyNetwork, core: coreNetwork, healthy: healthyNetwork };
