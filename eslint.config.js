import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports go one way: a workspace may use only those on the lines above its own. */
const LAYERS = [
  ['packages/emodel', 'packages/messages', 'packages/simulator'],
  ['packages/kernel', 'packages/kafka'],
  ['packages/probe', 'packages/scoring'],
  ['packages/diagnosis', 'packages/playout', 'packages/priority'],
  ['packages/store'],
  ['packages/report', 'apps/ingest'],
  ['apps/api'],
  ['apps/dashboard', 'apps/cli', 'packages/bench'],
];
/** What only one workspace may touch. */
const PRIVATE = {
  kafkajs: 'packages/kafka',
  chdb: 'packages/store',
  '@cellmos/assembly': 'packages/kernel',
};

const importRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const above = LAYERS.slice(depth)
      .flat()
      .filter((other) => other !== folder);
    const names = [
      ...above.map((other) => `@cellmos/${other.split('/')[1]}`),
      ...Object.keys(PRIVATE).filter((name) => PRIVATE[name] !== folder),
    ];
    const group = names.flatMap((name) => [name, `${name}/*`]);
    return {
      files: [`${folder}/src/**`],
      ignores: ['**/*.test.ts'],
      rules: {
        'no-restricted-imports': [
          'error',
          { patterns: [{ group, message: 'Imports go one way.' }] },
        ],
      },
    };
  }),
);

export default defineConfig(
  { ignores: ['**/dist/', '**/out/', '**/.next/', '**/next-env.d.ts', '**/generated/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  importRules,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error' },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts', 'test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.test.ts', 'test/**'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    // AssemblyScript has one equality, and 64-bit literals are exact in it.
    files: ['assembly/**'],
    rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' },
  },
  {
    files: ['apps/dashboard/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
  },
);
