import { build, install, run, tool } from './workspace.js';

install();
build();
run(tool('vitest'), ['run', ...process.argv.slice(2)]);
