// npm run study:diagnosis -- [--seed N] [--days N] [--jobs N] [--cache DIR]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Alert } from '@cellmos/diagnosis';
import { FAULT_KINDS } from '@cellmos/simulator';
import { type Detection, detectionOf, falseAlerts, poissonUpperBound } from './detection.ts';
import { asOneNetwork } from './districts.ts';
import { resampled } from './resample.ts';
import type { SCENARIOS } from './scenarios.ts';
import type { Traffic } from './traffic.ts';
import { lookbacksOf, watch } from './watch.ts';

const DAY_MINUTES = 1440;

type Run = [scenario: keyof typeof SCENARIOS, seed: number, sites: number, minutes: number];

const { values: flags } = parseArgs({
  options: {
    // The logic was tuned on seed 1.
    seed: { type: 'string', default: '101' },
    days: { type: 'string', default: '30' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    cache: { type: 'string' },
  },
});
const [seed, days, jobs] = [Number(flags.seed), Number(flags.days), Number(flags.jobs)];
if (![seed, days, jobs].every((value) => Number.isInteger(value) && value > 0)) {
  throw new RangeError('--seed, --days and --jobs must be whole numbers above 0');
}
const districts = [0, 1, 2, 3, 4, 5].map((at): Run => ['faulty', seed + at, 28, 7]);
const cores = [10, 11, 12].map((at): Run => ['core', seed + at, 8, 7]);
const healthy: Run = ['healthy', seed + 100, 4, 60];

const folder = flags.cache ?? mkdtempSync(join(tmpdir(), 'cellmos-study-'));
const fileOf = (run: Run): string => join(folder, `${run.join('-')}.json`);
const load = (run: Run): Traffic => JSON.parse(readFileSync(fileOf(run), 'utf8')) as Traffic;
const print = (line: string): void => void process.stdout.write(`${line}\n`);

async function recordFrom(queue: Run[]): Promise<void> {
  for (let run = queue.shift(); run; run = queue.shift()) {
    process.stderr.write(`Simulating ${run.join(' ')}\n`);
    const child = fork(new URL('./record.ts', import.meta.url), [fileOf(run), ...run.map(String)]);
    const [code] = await once(child, 'exit');
    if (code !== 0) throw new Error(`the run "${run.join(' ')}" failed`);
  }
}

function printDetections(name: string, all: Detection[]): void {
  const timesS = all.flatMap((one) => one.foundAfterS ?? []).sort((a, b) => a - b);
  const share = (count: number): string => `${count} (${((100 * count) / all.length).toFixed(1)}%)`;
  const right = all.filter((one) => one.rightCause).length;
  const alerts = all.reduce((sum, one) => sum + one.alerts, 0);
  const medianS = timesS[timesS.length >> 1] ?? 'none';
  print(
    `| ${[name, all.length, share(timesS.length), share(right), medianS, alerts].join(' | ')} |`,
  );
}

function printFalse(name: string, alerts: Alert[], cellDays: number): void {
  const rate = (count: number): string => ((1000 * count) / cellDays).toFixed(1);
  print(
    `${name}: ${alerts.length} false alerts in ${cellDays.toFixed(1)} cell-days, which is ` +
      `${rate(alerts.length)} per 1,000 (95% upper bound ${rate(poissonUpperBound(alerts.length))})`,
  );
  for (const { title, finding } of alerts) print(`  ${title}. ${finding.evidence[0]}`);
}

mkdirSync(folder, { recursive: true });
try {
  const queue = [...districts, healthy, ...cores].filter((run) => !existsSync(fileOf(run)));
  await Promise.all(Array.from({ length: jobs }, () => recordFrom(queue)));

  const calm = load(healthy);
  const networks = [asOneNetwork(districts.map(load)), ...cores.map(load), calm];
  const detections: Detection[] = [];
  const unfounded: Alert[] = [];
  let soundCellDays = 0;
  for (const network of networks) {
    const { cells, faults, minutes, packets } = network;
    print(
      `${cells.length} cells, ${minutes.length} min, ${packets} packets, ${faults.length} faults`,
    );
    const alerts = watch(lookbacksOf(network));
    detections.push(...faults.map((fault) => detectionOf(fault, alerts)));
    unfounded.push(...falseAlerts(faults, alerts));
    const sound = cells.length - new Set(faults.flatMap((fault) => fault.cells)).size;
    soundCellDays += (sound * minutes.length) / DAY_MINUTES;
  }

  print('\n| Fault | Planted | Found in 5 min | With the right cause | Median s | Alerts |');
  print('| --- | --- | --- | --- | --- | --- |');
  for (const kind of FAULT_KINDS) {
    printDetections(
      kind,
      detections.filter((one) => one.kind === kind),
    );
  }
  printDetections('all', detections);
  print('');
  printFalse('From packets', unfounded, soundCellDays);
  printFalse(
    'Resampled',
    watch(resampled(calm, days * DAY_MINUTES, seed)),
    days * calm.cells.length,
  );
} finally {
  if (flags.cache === undefined) rmSync(folder, { recursive: true });
}
