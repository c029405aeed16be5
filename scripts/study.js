import { build, install, run, tool } from './workspace.js';

const [name, ...args] = process.argv.slice(2);
install();
build();
run(tool('tsx'), [`packages/bench/src/${name}/main.ts`, ...args]);
