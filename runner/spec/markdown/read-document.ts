import { digest } from '../cache.js';
import { fingerprintOf } from '../fingerprint.js';
import { specPointsOf } from '../spec-points.js';
import { testIdOn, tierOf } from '../test-id.js';
import type { CodeBlock, Refusal, SpecTest, UnnamedTest } from '../types.js';
import { blocksOf, refusalOf } from './blocks.js';
import { type Group, group, type TestSections } from './group.js';
import { checkLimits } from './limits.js';
import { outline, type Section } from './outline.js';
import { prepare } from './prepare.js';
import { checksAfter, unreadStatement } from './unread.js';

/** What one Markdown file says, whatever its surroundings. */
export interface SpecDocument {
  tests: SpecTest[];
  shared: CodeBlock[];
  variants: string[];
  unnamed: UnnamedTest[];
  /** The helper files that the text mentions, spelled as it does. */
  helperLinks: string[];
  warnings: string[];
}

export function readDocument(text: string, file: string): SpecDocument {
  // A folder of specs may hold other Markdown, such as a long change log.
  const prepared = prepare(/test.?id|pseudo|\/(?:unit|integration|proxy)\//i.test(text) ? text : '');
  checkLimits(prepared, file);
  const sections = outline(prepared);
  const groups = group(sections);
  const others = groups.filter(({ kind }) => kind === 'other');
  const outside = others.filter((each) => !isUnnamedTest(each)).flatMap((each) => each.sections);
  const variants = variantsOf(sections);
  const fileRefusal = brokenIn(outside) ?? variants.refusal;

  const tests = groups.flatMap((each, index) =>
    each.kind === 'test'
      ? [testOf(each, file, fileRefusal ?? strayChecks(groups[index + 1]) ?? unread(prepared.lines, groups, index))]
      : [],
  );
  const unnamed = others.filter(isUnnamedTest).map(({ sections: own }) => {
    return { title: own[0].title, line: own[0].line, blocks: blocksOf(own, file) };
  });
  const warnings = sections
    .flatMap(({ items }) => items.filter((item) => item.kind === 'disabled-id'))
    .map(({ id, line }) => `${file}:${line}: ${id} is inside an HTML comment, so it does not run.`);
  if (fileRefusal && tests.length === 0) warnings.push(`${file}:${fileRefusal.line}: ${fileRefusal.reason}`);

  const links = text.includes('helpers/') ? text.match(/(?<![\w./-])[\w./-]{0,200}helpers\/[\w-]+\.md/g) : null;
  const helperLinks = [...new Set(links)];
  return { tests, shared: blocksOf(outside, file), variants: variants.values, unnamed, helperLinks, warnings };
}

function testOf({ id, line, sections }: TestSections, file: string, inherited: Refusal | undefined): SpecTest {
  const tables = sections.flatMap(({ items, title }) =>
    items.flatMap((item) => (item.kind === 'table' ? [{ ...item.table, heading: title }] : [])),
  );
  const missingId = id ? undefined : { reason: 'The Test ID line gives no ID.', line };
  const refusal = missingId ?? refusalOf(sections) ?? inherited;
  return {
    id: id || `${file}:${line}`,
    title: sections[0].title,
    file,
    line,
    endLine: endOf(sections),
    ...contentOf(sections),
    tier: tierOf(id, file),
    specPoints: specPointsOf(id, tables),
    blocks: blocksOf(sections, file),
    tables,
    errata: [],
    ...(refusal && { refusal }),
  };
}

function endOf(sections: Section[]): number {
  const last = sections.flatMap(({ items }) => items).at(-1);
  if (last?.kind === 'prose') return last.line + last.lines.length - 1;
  return last?.kind === 'code' ? last.line + last.text.split('\n').length + 1 : (last?.line ?? 1);
}

function contentOf(sections: Section[]): Pick<SpecTest, 'digest' | 'fingerprint'> {
  const texts = sections
    .flatMap(({ items }) => items)
    .flatMap((item) => {
      if (item.kind === 'code') return [item.text];
      return item.kind === 'prose' ? item.lines.filter((line) => testIdOn(line) === undefined) : [];
    });
  // The letter keeps YAML from reading a digest as a number.
  const exact = `d${digest(
    texts
      .join('')
      .normalize()
      .replace(/\s|-{3,}/g, ''),
  ).slice(0, 8)}`;
  return { digest: exact, fingerprint: fingerprintOf(exact, sections[0]?.title ?? '', texts.join('\n')) };
}

function isUnnamedTest({ sections }: Group): boolean {
  const items = sections.flatMap((section) => section.items);
  const hasSteps = sections.some(({ title }) => /^(?:test steps|assertions?\b|test:)/i.test(title));
  if (hasSteps) return items.some(({ kind }) => kind === 'code' || kind === 'broken');
  const code = items.map((item) => (item.kind === 'code' ? item.text : '')).join('\n');
  return /^(?:install_mock|\w+ = (?:Rest|Realtime))\(/m.test(code) && /^[ \t]*ASSERT\b/m.test(code);
}

/** Without its file's hooks and definitions, no test of the file runs as written. */
function brokenIn(sections: Section[]): Refusal | undefined {
  const broken = sections.flatMap(({ items }) => items).find((item) => item.kind === 'broken');
  return broken && { reason: broken.reason, line: broken.line };
}

/** Steps that a heading cuts off from the test above: running the test without them could be a false pass. */
function strayChecks(next: Group | undefined): Refusal | undefined {
  if (next?.kind !== 'other') return undefined;
  const [head, step] = next.sections;
  if (!step || step.depth !== head.depth || !/^(?:test steps|assertions?)\b/i.test(step.title)) return undefined;
  const reason = `The heading on line ${head.line} separates this test from "${step.title}" on line ${step.line}. Make that heading deeper, or give it a Test ID.`;
  return { reason, line: head.line };
}

/** Pseudocode in or after the test at `index` that is in no block of any test. */
function unread(lines: string[], groups: Group[], index: number): Refusal | undefined {
  const startOf = (at: number): number => {
    const next = groups[at];
    const sharesHeading = next?.kind === 'test' && next.sections[0].line === groups[at - 1]?.sections.at(-1)?.line;
    return sharesHeading ? next.line : (next?.sections[0].line ?? lines.length + 1);
  };
  let end = index + 1;
  while (groups[end]?.kind === 'other' && !isUnnamedTest(groups[end]!)) end++;
  return (
    unreadStatement(lines, groups[index]?.sections ?? [], startOf(index), startOf(index + 1)) ??
    checksAfter(lines, groups.slice(index + 1, end), startOf(end))
  );
}

function variantsOf(sections: Section[]): { values: string[]; refusal?: Refusal } {
  const section = sections.find(({ title }) => /^protocol variants$/i.test(title));
  if (!section) return { values: [] };
  const lines = section.items.flatMap((item) => (item.kind === 'prose' ? item.lines : []));
  const names = lines.map((line) => line.replace(/^\s*[-*+]\s|[`"]/g, '').trim());
  const end = names.findIndex((line) => !/^[\w-]+(?:\s*,\s*[\w-]+)*$/.test(line));
  const values = [...new Set(names.slice(0, end < 0 ? undefined : end).flatMap((line) => line.split(/\s*,\s*/)))];
  if (values.length > 0) return { values };
  const reason = 'The Protocol Variants section must begin with its values, such as "json, msgpack".';
  return { values, refusal: { reason, line: section.line } };
}
