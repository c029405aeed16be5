// npm run study:priority [-- tables | fit | talker | --seeds N]. See docs/priority-study.md.
import { parseArgs } from 'node:util';
import { sharedPath } from '../paths.ts';
import { writeModels } from './fit.ts';
import { codecSection, writeResults } from './report.ts';
import { runStudy, type CodecOutcomes } from './study.ts';
import { writeTables } from './tables.ts';
import { writeTalker } from './talker.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: 'string', default: '1' } },
});

async function study(): Promise<void> {
  const seeds = Number(values.seeds);
  if (!Number.isInteger(seeds) || seeds < 1) throw new Error('--seeds must be 1 or more');
  const results: CodecOutcomes[] = [];
  for await (const result of runStudy(seeds)) {
    console.log(codecSection(result));
    results.push(result);
  }
  await writeResults(results);
}

const STEPS: Record<string, () => Promise<void>> = {
  study,
  fit: writeModels,
  talker: writeTalker,
  tables: () => writeTables(sharedPath('reference/amr-field-bits.json')),
};

const [name = 'study'] = positionals;
const step = STEPS[name];
if (!step)
  throw new Error(`there is no step "${name}": choose from ${Object.keys(STEPS).join(', ')}`);
await step();
