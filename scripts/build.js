import { build } from './workspace.js';

build(process.argv.slice(2));
