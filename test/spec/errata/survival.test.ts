import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { isCloser, isOpener, piecesOf, squeezed, unwrapped } from '../../../runner/spec/errata/layout.js';
import { markdownFiles, parseBlock, relativeName } from '../../../runner/spec/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { project } from '../../support/cli.js';
import { cli, describeUpstream, load, upstream } from '../support.js';

const env = { UTS_ERRATA_DIR: join(packageRoot, 'specs/errata') };
const same = (value) => value;

/** A copy of upstream's specs, with each path and text changed. */
function changed({ text = same, path = same }) {
  const files = markdownFiles(join(upstream, 'uts')).map((file) => [
    relativeName(upstream, file),
    readFileSync(file, 'utf8'),
  ]);
  return project(Object.fromEntries(files.map(([name, content]) => [path(name), text(content)])));
}

const inCode = (edit) => (text) => text.replace(/(?<=^```pseudo\n)[^]*?(?=\n```$)/gm, edit);

/** Breaks each line after every opening bracket and every comma inside brackets. */
function broken(code) {
  return code.replace(/^.+$/gm, (line) => {
    const indent = /^\s*/.exec(line)[0];
    let [result, at, depth] = ['', 0, 0];
    for (const { text, end } of piecesOf(line)) {
      depth += Number(isOpener(text)) - Number(isCloser(text));
      const rest = line.slice(end).trim();
      if (!(text === '(' || text === '[' || (text === ',' && depth > 0)) || !/^[^)\]#/]/.test(rest)) continue;
      result += `${line.slice(at, end)}\n${indent}${'    '.repeat(Math.max(depth, 1))}`;
      at = end + /^\s*/.exec(line.slice(end))[0].length;
    }
    return result + line.slice(at);
  });
}

const codeOf = (blocks) => squeezed(blocks.map(({ text }) => text).join('\n'));

/** What would run, by title: unlike its ID and file, a test keeps that. */
function whatRuns({ files }) {
  const views = files.flatMap(({ tests, shared }) =>
    tests.map((test) => ({
      title: test.title,
      code: codeOf(test.blocks),
      cells: test.tables.map(({ rows }) => rows.map(({ cells }) => cells.map((cell) => cell.trim()))),
      parts: test.parts?.map(({ blocks }) => codeOf(blocks)),
      shared: shared.map((block) => codeOf([block])).sort(),
      refused: test.refusal !== undefined,
    })),
  );
  return views.map((view) => JSON.stringify(view)).sort();
}

describeUpstream('the bundled errata, when upstream changes no meaning', function () {
  this.timeout(300_000);
  let stock;
  before(async () => (stock = await load(upstream, ['uts'], env)));

  async function expectNoChange(folder) {
    const specs = await load(folder, ['uts'], env);
    expect(specs.staleErrata.map(({ message }) => message)).to.deep.equal([]);
    const [now, then] = [whatRuns(specs), new Set(whatRuns(stock))];
    expect(now.filter((view) => !then.has(view))).to.deep.equal([]);
    expect(now).to.have.length(stock.tests.length);
    return specs;
  }
  const errataOf = ({ tests }) => tests.map(({ title, errata }) => `${title}: ${errata}`).sort();

  it('follow renamed files and folders, and renumbered IDs', async () => {
    const specs = await expectNoChange(
      changed({
        path: (name) =>
          /helpers|docs|README/.test(name)
            ? name
            : name.replace(/\/(unit|integration)\/(.*)\.md$/, '/$1/moved_$2_v2.md'),
        text: (text) =>
          text.replace(/(\*\*Test ID\*\*: `.*-)(\d+)`/g, (_, stem, number) => `${stem}${Number(number) + 1}\``),
      }),
    );
    expect(errataOf(specs)).to.deep.equal(errataOf(stock));
  });

  it('follow IDs that pass to a sibling, while lines are broken inside brackets', async () => {
    const id = /(?<=\*\*Test ID\*\*: `)[^`]+/g;
    const rotated = (text) => {
      const ids = text.match(id) ?? [];
      let next = 0;
      return text.replace(id, () => ids[++next % ids.length]);
    };
    const specs = await expectNoChange(changed({ text: (text) => inCode(broken)(rotated(text)) }));
    expect(errataOf(specs)).to.deep.equal(errataOf(stock));
  });

  it('fit statements that are joined into one line', async () => {
    await expectNoChange(changed({ text: inCode((code) => (/#|\/\//.test(code) ? code : unwrapped(code).text)) }));
  });

  it('make a patch that says the same as they do, and then change nothing twice', async () => {
    const folder = changed({});
    writeFileSync(join(folder, 'errata.diff'), (await cli(['errata', 'uts', '--patch'], folder, env)).stdout);
    execFileSync('git', ['apply', 'errata.diff'], { cwd: folder, stdio: 'pipe' });
    const patched = await expectNoChange(folder);

    const stillApplied = new Set(patched.tests.flatMap(({ errata }) => errata));
    const kinds = patched.errata.filter(({ name }) => stillApplied.has(name)).map(({ action }) => action.kind);
    expect([...new Set(kinds)]).to.have.members(['spec-error', 'runs']);

    const tree = ({ blocks }) => {
      try {
        return JSON.stringify(blocks.flatMap(parseBlock), (key, value) => (key === 'span' ? undefined : value));
      } catch {
        return 'does not parse';
      }
    };
    const differing = patched.tests.filter(
      (test, index) => stock.tests[index].errata.length > 0 && tree(test) !== tree(stock.tests[index]),
    );
    expect(differing.map(({ id }) => id)).to.deep.equal([]);
  });
});
