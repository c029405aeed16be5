// Bundles the command, so that it starts quickly and loads only what the subcommand needs.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const { dependencies, exports } = JSON.parse(readFileSync('../../package.json', 'utf8'));
const libraries = Object.keys(exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? []);
/** Workspaces go into the bundle, with the libraries that every run loads. */
const BUNDLED = /^(@cellmos\/|@bufbuild\/protobuf|commander$)/;

function resolveLibrary({ path }) {
  if (BUNDLED.test(path)) return undefined;
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(path);
  if (isBuiltin(path) || name in dependencies) return { path, external: true };
  return {
    errors: [
      { text: `an installed cellmos would lack ${name}: list it in the root's dependencies` },
    ],
  };
}

const { metafile } = await build({
  entryPoints: {
    main: 'src/main.ts',
    ...Object.fromEntries(libraries.map((name) => [name, `../../packages/${name}/src/index.ts`])),
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  metafile: true,
  plugins: [
    {
      name: 'libraries',
      setup: (bundler) => bundler.onResolve({ filter: /^[^./]/ }, resolveLibrary),
    },
  ],
  // commander is CommonJS, and requires Node's own modules. The E-model must load in a browser.
  banner: { js: 'const require = globalThis.process?.getBuiltinModule;' },
});

const written = Object.keys(metafile.outputs).map((path) => basename(path));
for (const name of readdirSync('dist')) {
  if (!written.includes(name)) rmSync(join('dist', name), { recursive: true });
}
cpSync('../../packages/kernel/dist/kernel.wasm', 'dist/kernel.wasm');
if (existsSync('../dashboard/out'))
  cpSync('../dashboard/out', 'dist/dashboard', { recursive: true });
