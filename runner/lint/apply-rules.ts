import type { CodeBlock } from '../spec/index.js';
import { Code, assemble } from '../translate/index.js';
import { parseErrorIn } from './analysis/parse.js';
import { extentAt } from './context/read-documents.js';
import { switchesIn } from './context/switches.js';
import type { Document, Subject, Suite } from './context/types.js';
import type { Finding, Place, Problem, Rule } from './types.js';

/** A finding, with the checkout that its file is in. */
export interface Located {
  finding: Finding;
  root?: string;
}

interface Raised {
  rule: Rule;
  problem: Problem;
  /** The file that was being read. */
  document?: Document;
}

/** What the rules find, in the order of the files. A test or a shared block gets each message once. */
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
    const key = JSON.stringify([root, place.file, extent?.from ?? place.line, name, problem.message]);
    if (place.line < (found.get(key)?.finding.line ?? Infinity)) found.set(key, { finding, root });
  }
  return [...found.values()].sort(({ finding: a }, { finding: b }) =>
    a.file === b.file ? a.line - b.line || (a.column ?? 0) - (b.column ?? 0) : a.file < b.file ? -1 : 1,
  );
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
      const { code, whole } = codeOf(subject);
      yield* from((rule) => (whole || rule.local ? rule.code?.(code, subject) : []), document);
    }
  }
}

function subjectsOf(document: Document): Subject[] {
  const { spec, extents } = document;
  return extents.flatMap(({ test, from, to }) => {
    return spec ? [{ test, spec, document, lines: document.lines.slice(from - 1, to) }] : [];
  });
}

/** The blocks that parse, and whether those are all that the test needs. */
function codeOf({ test, spec }: Subject): { code: Code; whole: boolean } {
  const parses = (block: CodeBlock): boolean => !parseErrorIn(block);
  let whole = test.blocks.every(parses);
  const parts = { blocks: test.blocks.filter(parses), shared: spec.shared, tables: test.tables };
  const code = new Code(assemble(parts, spec.helpers, () => (whole = false)));
  return { code, whole };
}

function placeOf({ at }: Problem, document: Document | undefined): Place {
  if (typeof at === 'number') return { file: document?.file ?? '', line: at };
  return 'span' in at ? { file: at.span.block.file, line: at.span.line, column: at.span.column } : at;
}
