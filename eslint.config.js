import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

export default tseslint.config(
  { ignores: ['dist', 'uts-results', '**/.venv'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['runner/**/*.ts', 'adapters/**/*.ts', 'scripts/mutation/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      // A method that subclasses override names parameters that it does not use.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['runner/report/dashboard/client/**', 'test/report/browser.test.ts'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
    // chai's property assertions are expression statements.
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
