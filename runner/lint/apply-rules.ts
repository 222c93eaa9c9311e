import { type CodeBlock, sourceOf, type SpecTest } from '../spec/index.js';
import { assemble, Code, type Program } from '../translate/index.js';
import { parseErrorIn } from './analysis/parse.js';
import { extentAt } from './context/read-documents.js';
import { switchesIn } from './context/switches.js';
import type { Document, Subject, Suite } from './context/types.js';
import type { Finding, Place, Problem, Rule } from './types.js';

/** A finding, with its surroundings. */
export interface Located {
  finding: Finding;
  /** The checkout that its file is in. */
  root?: string;
  test?: SpecTest;
  /** Where the text at fault ends; the column is exclusive. */
  end: { line: number; column: number };
  /** That text. */
  source: string;
}

interface Raised {
  rule: Rule;
  problem: Problem;
  /** The file that was being read. */
  document?: Document;
}

/** What the rules find, each place once, in the order of the files. */
export function applyRules(rules: Rule[], suite: Suite): Located[] {
  const switches = new Map(suite.documents.map((document) => [document, switchesIn(document)]));
  const found = new Map<string, Located>();
  for (const { rule, problem, document: read } of raise(rules, suite)) {
    const place = placeOf(problem, read);
    const document = suite.documents.find(
      ({ file, checkout }) => file === place.file && (!read || checkout === read.checkout),
    );
    const extent = document && extentAt(document, place.line);
    const comments = (document && switches.get(document)) ?? [];
    if (comments.some((each) => each.rules.includes(rule.name) && (!each.extent || each.extent === extent))) continue;

    const root = (document ?? read)?.checkout.root;
    const { name, severity, fix } = rule;
    const finding = { rule: name, severity, message: problem.message, ...place, testId: extent?.test.id, fix };
    const key = JSON.stringify([root, place.file, place.line, place.column, name, problem.message]);
    found.set(key, { finding, root, test: extent?.test, ...textOf(problem, place, document) });
  }
  return [...found.values()].sort(({ finding: a }, { finding: b }) =>
    a.file === b.file ? a.line - b.line || (a.column ?? 0) - (b.column ?? 0) : a.file < b.file ? -1 : 1,
  );
}

/** Leaves out the repeats of a message in one test, or on one line outside the tests. */
export function withoutRepeats(findings: Located[]): Located[] {
  const seen = new Set<string>();
  return findings.filter(({ finding: { file, line, rule, message }, root, test }) => {
    const key = JSON.stringify([root, file, test?.line ?? line, rule, message]);
    return !seen.has(key) && seen.add(key);
  });
}

function* raise(rules: Rule[], suite: Suite): Iterable<Raised> {
  function* from(check: (rule: Rule) => Iterable<Problem> | undefined, document?: Document): Iterable<Raised> {
    for (const rule of rules) for (const problem of check(rule) ?? []) yield { rule, problem, document };
  }
  yield* from((rule) => rule.suite?.(suite));
  for (const document of suite.documents) {
    yield* from((rule) => rule.document?.(document, suite), document);
    for (const subject of subjectsOf(document)) {
      yield* from((rule) => rule.test?.(subject), document);
      const { blocks, parts, refusal } = subject.test;
      if (blocks.length === 0 || parts || refusal) continue;
      const { program, whole } = programOf(subject);
      const code = new Code(program);
      const raised = [...from((rule) => (whole || rule.local ? rule.code?.(code, subject, program) : []), document)];
      const errors = raised.filter(({ rule }) => rule.severity === 'error' && !rule.fallback);
      yield* raised.filter(
        ({ rule, problem }) => !rule.fallback || !errors.some((error) => overlap(error.problem, problem)),
      );
    }
  }
}

function overlap({ at: a }: Problem, { at: b }: Problem): boolean {
  if (typeof a === 'number' || typeof b === 'number' || !('span' in a) || !('span' in b)) return false;
  return a.span.block.file === b.span.block.file && a.span.line <= b.span.endLine && b.span.line <= a.span.endLine;
}

function subjectsOf(document: Document): Subject[] {
  const { spec, extents } = document;
  return extents.flatMap(({ test, from, to }) => {
    return spec ? [{ test, spec, document, lines: document.lines.slice(from - 1, to) }] : [];
  });
}

/** The blocks that parse, and whether those are all that the test needs. */
function programOf({ test, spec }: Subject): { program: Program; whole: boolean } {
  const parses = (block: CodeBlock): boolean => !parseErrorIn(block);
  let whole = test.blocks.every(parses);
  const parts = { blocks: test.blocks.filter(parses), shared: spec.shared, tables: test.tables };
  const program = assemble(parts, spec.helpers, () => (whole = false));
  return { program, whole };
}

function placeOf({ at }: Problem, document: Document | undefined): Place {
  if (typeof at === 'number') return { file: document?.file ?? '', line: at };
  return 'span' in at ? { file: at.span.block.file, line: at.span.line, column: at.span.column } : at;
}

/** A node's own text, and otherwise the rest of the line. */
function textOf({ at }: Problem, { line, column = 1 }: Place, document?: Document): Pick<Located, 'end' | 'source'> {
  if (typeof at !== 'number' && 'span' in at)
    return { end: { line: at.span.endLine, column: at.span.endColumn }, source: sourceOf(at) };
  const text = document?.lines[line - 1]?.text ?? '';
  return { end: { line, column: Math.max(text.length, column) + 1 }, source: text.slice(column - 1) };
}
