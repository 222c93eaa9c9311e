import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import GithubSlugger from 'github-slugger';
import type { Nodes } from 'mdast';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { globSync } from 'tinyglobby';
import { unified } from 'unified';
import { memoize, packageRoot } from '../../runner/support/index.js';

const parser = unified().use(remarkParse).use(remarkGfm);
const flatten = (node: Nodes): Nodes[] => [node, ...('children' in node ? node.children.flatMap(flatten) : [])];
const nodesOf = memoize((file: string) => flatten(parser.parse(readFileSync(file, 'utf8'))));
const textOf = (node: Nodes) =>
  flatten(node)
    .map((each) => ('value' in each ? each.value : ''))
    .join('');

function anchorsOf(file: string) {
  const slugger = new GithubSlugger();
  return nodesOf(file).flatMap((node) => (node.type === 'heading' ? slugger.slug(textOf(node)) : []));
}

function linksOf(file: string) {
  const urls = nodesOf(file).flatMap((node) => ('url' in node && !/^[a-z+]+:/.test(node.url) ? node.url : []));
  return urls.map((url) => {
    const [path, anchor] = url.split('#');
    return { url, anchor, target: path ? join(dirname(file), decodeURIComponent(path)) : file };
  });
}

const find = (...patterns: string[]) => globSync(patterns, { cwd: packageRoot, absolute: true });
const docs = find('*.md', 'docs/**/*.md');

describe('the docs', () => {
  it('have no broken link or anchor', () => {
    const broken = [...docs, ...find('reports/**/*deviations.md', 'examples/**/README.md')].flatMap((file) =>
      linksOf(file)
        .filter(
          ({ target, anchor }) =>
            !existsSync(target) || (anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor)),
        )
        .map(({ url }) => `${file}: ${url}`),
    );
    expect(broken).to.deep.equal([]);
  });

  it('can all be reached from the README', () => {
    const reached = new Set(find('README.md'));
    for (const file of reached) for (const { target } of linksOf(file)) if (docs.includes(target)) reached.add(target);
    expect(docs.filter((file) => !reached.has(file))).to.deep.equal([]);
  });

  it('name only source paths that exist', () => {
    const missing = docs.flatMap((file) =>
      nodesOf(file)
        .flatMap((node) => (node.type === 'inlineCode' ? node.value : []))
        .filter((code) => /^(runner|adapters|scripts|schemas)\/[\w./-]*$/.test(code) && !/[A-Z]{3}/.test(code))
        .filter((path) => !existsSync(join(packageRoot, path)))
        .map((path) => `${file}: ${path}`),
    );
    expect(missing).to.deep.equal([]);
  });
});
