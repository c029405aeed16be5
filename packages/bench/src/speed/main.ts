// `npm run bench [GROUP…]`: prints the table of docs/performance.md.
import { cpus } from 'node:os';
import { analyzeFigures, growthFigures } from './analyze.ts';
import { dayFigures } from './day.ts';
import type { Figure } from './figure.ts';
import { ingestFigures } from './ingest.ts';
import { kernelFigures } from './kernel.ts';
import { queryFigures } from './queries.ts';
import { wireFigures } from './wire.ts';

const GROUPS: Record<string, () => Iterable<Figure> | AsyncIterable<Figure>> = {
  analyze: analyzeFigures,
  growth: growthFigures,
  day: dayFigures,
  kernel: kernelFigures,
  wire: wireFigures,
  ingest: ingestFigures,
  queries: queryFigures,
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
const unknown = asked.find((name) => !(name in GROUPS));
if (unknown !== undefined) {
  console.error(`There is no group ${unknown}. The groups are ${Object.keys(GROUPS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log('| Benchmark | Measured | Target |\n| --- | --- | --- |');
for (const name of asked) {
  for await (const figure of GROUPS[name]?.() ?? []) {
    console.log(`| ${figure.name} | ${figure.measured} | ${figure.target} |`);
  }
}
