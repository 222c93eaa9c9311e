import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parseBlock } from '../../runner/spec/language/index.js';
import { loadSpecs } from '../../runner/spec/index.js';
import { project, uts } from '../support/cli.js';
import { upstream } from '../../scripts/upstream.js';

const folders = ['uts/rest/unit', 'uts/realtime/unit', 'uts/objects/unit'];

async function verdicts(root, ...flags) {
  const { cwd } = await uts(['run', ...folders.map((folder) => join(root, folder)), '--no-errata', ...flags]);
  return new Map(
    JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8')).tests.map((test) => [test.id, test]),
  );
}

/** The last `ASSERT a == b` outside any branch, loop or function, since those may rightly never run. */
function lastEquality(test) {
  return test.blocks
    .flatMap(parseBlock)
    .findLast(({ kind, condition }) => kind === 'assert' && condition.operator === '==');
}

describe("upstream's unit tests", function () {
  this.timeout(600_000);
  let root;
  let control;

  // Upstream with the errata applied, so that the corrected tests are negated too.
  before(async function () {
    if (!existsSync(upstream)) return this.skip();
    root = project();
    cpSync(upstream, root, { recursive: true });
    execFileSync('chmod', ['-R', 'u+w', root]);
    const { stdout: patch } = await uts(['errata', join(root, 'uts'), '--patch']);
    execFileSync('git', ['apply', '-'], { cwd: root, input: patch });
    control = await verdicts(root, '--jobs', '1');
  });

  it('get the same verdicts at any --jobs', async () => {
    const outline = (tests) =>
      [...tests.values()].map(({ id, status, assertions, reason }) => ({ id, status, assertions, reason }));
    expect(outline(await verdicts(root, '--jobs', '3'))).to.eql(outline(control));
  });

  it('fail at their last equality once it is negated', async () => {
    const { files } = await loadSpecs(
      folders.map((folder) => join(root, folder)),
      { cwd: root, errata: false },
    );
    const negated = new Map();
    for (const { file, tests } of files) {
      const lines = readFileSync(join(root, file), 'utf8').split('\n');
      for (const test of tests.filter(({ id }) => control.get(id).status === 'pass')) {
        const span = lastEquality(test)?.condition.span;
        if (!span) continue;
        const insert = (line, column, text) =>
          (lines[line - 1] = lines[line - 1].slice(0, column - 1) + text + lines[line - 1].slice(column - 1));
        insert(span.endLine, span.endColumn, ')');
        insert(span.line, span.column, 'NOT (');
        negated.set(test.id, span.line);
      }
      writeFileSync(join(root, file), lines.join('\n'));
    }
    const after = await verdicts(root);
    const survivors = [...negated].filter(
      ([id, line]) => after.get(id).status !== 'fail' || after.get(id).failure.line !== line,
    );
    expect(survivors.map(([id]) => `${id}: ${after.get(id).status} ${after.get(id).reason}`)).to.eql([]);
    expect(negated.size).to.be.above(700);
  });
});
