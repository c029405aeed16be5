import { build, install } from './workspace.js';

install();
build();

// npm runs scripts at the root, but a file's name is meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
const args = process.argv.slice(2);
// An argument that is neither a flag nor the value of one is a capture.
const namesFile = args.some(
  (arg, at) => !arg.startsWith('--') && !/^--[^=]+$/.test(args[at - 1] ?? ''),
);
process.argv.splice(2, 0, 'serve', ...(namesFile || args.includes('--demo') ? [] : ['--demo']));
await import('../apps/cli/dist/main.js');
