// Runs one scenario in a process of its own: record.ts FILE SCENARIO SEED SITES MINUTES
import { renameSync, writeFileSync } from 'node:fs';
import { SCENARIOS } from './scenarios.ts';
import { runTraffic } from './traffic.ts';

const [file = '', scenario, seed, sites, minutes] = process.argv.slice(2);
const options = SCENARIOS[scenario as keyof typeof SCENARIOS](Number(seed), Number(sites));
writeFileSync(`${file}.part`, JSON.stringify(await runTraffic(options, Number(minutes))));
renameSync(`${file}.part`, file);
