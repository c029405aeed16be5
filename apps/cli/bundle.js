// Bundles the command, so that it starts quickly and loads only what the subcommand needs.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/main.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  plugins: [
    {
      // Workspaces are bundled, with the two libraries that every run loads. The rest stay outside.
      name: 'libraries',
      setup(bundler) {
        bundler.onResolve({ filter: /^[^./]/ }, ({ path }) =>
          /^(@cellmos\/|@bufbuild\/protobuf|commander$)/.test(path)
            ? undefined
            : { path, external: true },
        );
      },
    },
  ],
  // commander is CommonJS, and requires Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
});
cpSync('../../packages/kernel/dist/kernel.wasm', 'dist/kernel.wasm');
if (existsSync('../dashboard/out'))
  cpSync('../dashboard/out', 'dist/dashboard', { recursive: true });
