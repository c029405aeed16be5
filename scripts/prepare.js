// Makes the files of the package, for `npm pack` and for an install from git.
import { resolve, sep } from 'node:path';
import { build, install, root } from './workspace.js';

// npm also runs this after installing the checkout's own dependencies, which needs no build.
const startedInside = `${resolve(process.env.INIT_CWD ?? root)}${sep}`.startsWith(root);
if (startedInside && process.env.npm_command !== 'pack' && process.env.npm_command !== 'publish')
  process.exit(0);

install();
build();
await import('./types.js');
