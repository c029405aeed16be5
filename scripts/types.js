// Writes the declarations of the libraries that the package exports.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { root, run, tool } from './workspace.js';

const types = join(root, 'dist', 'types');
rmSync(types, { recursive: true, force: true });
run(tool('tsc'), ['-p', 'tsconfig.types.json'], process.stderr);

// Workspaces are not installed under their names, so their declarations name each other by path.
for (const name of readdirSync(types, { recursive: true }).filter((path) =>
  path.endsWith('.d.ts'),
)) {
  const path = join(types, name);
  const text = readFileSync(path, 'utf8').replace(
    /(['"])@cellmos\/(\w+)(\/[\w/]+)?\1/g,
    (_, quote, workspace, file) => {
      const target = file ? `${workspace}${file}.js` : `packages/${workspace}/src/index.js`;
      return `${quote}./${relative(dirname(path), join(types, target))}${quote}`;
    },
  );
  writeFileSync(path, text.replace(/(['"]\.[^'"]*)\.ts(['"])/g, '$1.js$2'));
}
