import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder imports only from its own row and the rows above. See docs/architecture.md.
const ROWS = [
  ['kernels', 'math', 'random'],
  ['scenario', 'weather', 'fading', 'faults', 'link', 'sources'],
  ['emulator', 'client'],
  ['recordings', 'logs', 'analysis'],
  ['setup', 'fit', 'preview'],
  ['render', 'server', 'soak', 'dashboard'],
  ['cli'],
];
const PORTABLE_ROWS = 3;

const layering = ROWS.slice(0, -1).map((row, index) => {
  const below = ROWS.slice(index + 1).flat();
  const portable = index < PORTABLE_ROWS;
  const patterns = [{ regex: `^(\\.\\./)+(${below.join('|')})/`, message: 'Imports go up the rows only.' }];
  if (portable) patterns.push({ regex: '^node:', message: 'This folder must run in a browser too.' });
  return {
    files: row.map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': portable ? ['error', 'process', 'Buffer'] : 'off',
    },
  };
});

export default tseslint.config(
  { ignores: ['dist', 'out', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layering,
);
