// `npm run study:playout -- [PART…] [--tuning]` prints the tables of docs/playout-study.md.
import { parseArgs } from 'node:util';
import { studyFuzzy } from './fuzzy.ts';
import { studyPlanner } from './planner.ts';
import { studyReceiver } from './receiver.ts';
import { studyTraces } from './traces.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { tuning: { type: 'boolean' } },
});
const half = values.tuning ? 'tuning' : 'heldBack';

const PARTS: Record<string, [title: string, run: () => string | Promise<string>]> = {
  narrow: ['The receiver at 8 kHz', () => studyReceiver('narrow', half)],
  wide: ['The receiver at 16 kHz', () => studyReceiver('wide', half)],
  fuzzy: ["Fuzzy against Ramjee's four", studyFuzzy],
  traces: ['Real traces', studyTraces],
  planner: ['The planner', studyPlanner],
};

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const part = PARTS[name];
  if (!part) throw new Error(`"${name}" is none of ${Object.keys(PARTS).join(', ')}`);
  process.stdout.write(`## ${part[0]}\n\n${await part[1]()}\n\n`);
}
