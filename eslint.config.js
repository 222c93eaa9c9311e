import js from '@eslint/js';
import boundaries from 'eslint-plugin-boundaries';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of runner/. Each imports only from those before it: see docs/architecture.md. */
const order = 'support spec sdk results network service translate report lint run entry'.split(' ');

/** Lets `from` import each of `types` through its index.ts, or lazily at any depth. */
const mayImport = (from, types) => ({
  from: { element: { type: from } },
  allow: types.flatMap((type) => [
    { to: { element: { type, fileInternalPath: 'index.ts' } } },
    { to: { element: { type } }, dependency: { nodeKind: 'dynamic-import' } },
  ]),
});

const layout = {
  files: ['runner/**/*.ts', 'adapters/**/*.ts'],
  plugins: { boundaries },
  settings: {
    'import/resolver': { typescript: true },
    'boundaries/elements': [
      ...order.map((type) => ({ type, pattern: `runner/${type}`, partialMatch: false })),
      { type: 'adapters', pattern: 'adapters', partialMatch: false },
    ],
  },
  rules: {
    'boundaries/no-unknown-files': 'error',
    'boundaries/dependencies': [
      'error',
      {
        default: 'disallow',
        message: 'Import only from an earlier folder, through its index.ts. See docs/architecture.md.',
        policies: [
          ...order.slice(1).map((type, index) => mayImport(type, order.slice(0, index + 1))),
          mayImport('adapters', ['support', 'sdk']),
          {
            from: { element: { type: 'adapters' } },
            allow: { to: { element: { type: 'spec', fileInternalPath: 'vocabulary/index.ts' } } },
          },
          { from: { element: { type: ['run', 'entry'] } }, allow: { to: { element: { type: 'adapters' } } } },
        ],
      },
    ],
  },
};

export default tseslint.config(
  { ignores: ['dist', 'uts-results', '**/.venv'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  layout,
  {
    files: ['runner/**/*.ts', 'adapters/**/*.ts', 'scripts/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      // A method that subclasses override names parameters that it does not use.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['runner/report/dashboard/client/**', 'test/report/dashboard/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
    // chai's property assertions are expression statements.
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
