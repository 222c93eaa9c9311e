import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { packageRoot } from '../../runner/support/index.js';

/** What each source file imports. Type imports and lazy ones count. */
const imports = new Map(
  globSync(['runner/**/*.ts', 'adapters/**/*.ts'], { cwd: packageRoot }).map((file) => [
    file,
    ts
      .preProcessFile(readFileSync(join(packageRoot, file), 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName.replace(/\.js$/, '.ts'))),
  ]),
);

function reachableFrom(file: string) {
  const reached = new Set(imports.get(file));
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return reached;
}

describe('the imports of the source', () => {
  it('form no circle of more than four files, outside the grammar and the evaluator', () => {
    const reach = new Map([...imports.keys()].map((file) => [file, reachableFrom(file)]));
    const recursive = ['runner/spec/language/', 'runner/translate/evaluate/'];
    const circles = [...reach]
      .map(([file, reached]) => [...reached].filter((other) => reach.get(other)?.has(file)).sort())
      .filter((circle) => circle.length > 4)
      .filter((circle) => !recursive.some((folder) => circle.every((file) => file.startsWith(folder))));
    expect([...new Set(circles.map((circle) => circle.join(' ')))]).to.deep.equal([]);
  });

  const cases: [file: string, code: string, allowed: boolean][] = [
    ['runner/network/x.ts', "export * from '../spec/index.js';", true],
    ['runner/network/x.ts', "await import('../spec/cache.js');", true],
    ['runner/network/x.ts', "export * from '../spec/cache.js';", false],
    ['runner/spec/x.ts', "export type * from '../network/index.js';", false],
    ['runner/spec/x.ts', "await import('../network/index.js');", false],
    ['runner/sdk/x.ts', "export * from '../../adapters/driver/index.js';", false],
    ['runner/run/x.ts', "export * from '../../adapters/driver/index.js';", true],
    ['adapters/ably-js/x.ts', "export * from '../../runner/spec/vocabulary/index.js';", true],
    ['adapters/ably-js/x.ts', "export * from '../../runner/spec/index.js';", false],
    ['runner/twelfth/x.ts', 'export const x = 1;', false],
  ];
  for (const [filePath, code, allowed] of cases) {
    it(`are linted so that ${filePath} ${allowed ? 'may' : 'may not'} say ${code}`, async () => {
      const [{ messages }] = await new ESLint({ cwd: packageRoot }).lintText(code, { filePath });
      expect(messages.filter(({ ruleId }) => ruleId?.startsWith('boundaries/'))).to.have.length(allowed ? 0 : 1);
    });
  }
});
