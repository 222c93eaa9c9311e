import { type Expression, pointsIn, sourceOf, type SpecPoint } from '../../spec/index.js';
import { calleeName, type Code } from '../../translate/index.js';
import type { Document, Line, Subject } from '../context/types.js';
import type { Problem, Rule } from '../types.js';

/** Where the test cites a point: the Test ID, else the row of its table. */
function lineOf({ test }: Subject, id: string): number {
  if (primaryPoints(test.id).includes(id)) return test.line;
  const rows = test.tables.flatMap((table) => table.rows);
  return rows.find(({ cells }) => cells.some((cell) => pointsIn(cell).includes(id)))?.line ?? test.line;
}

const primaryPoints = (testId: string): string[] => pointsIn(testId.split('/').at(-2) ?? '');

/** A bare prefix such as `TG` stands for its whole group. */
function isKnown({ catalogue: { byId, points }, idlPoints }: Document, id: string): boolean {
  return byId.has(id) || idlPoints.has(id) || (!/\d/.test(id) && points.some((point) => groupOf(point.id) === id));
}

/** `RTN15c6`, `RTN15c` and `RTN15`. */
function lineage(id: string): string[] {
  const parent = id.replace(/(?<=\d)[a-z]+$|(?<=[a-z])\d+$/, '');
  return parent === id ? [id] : [id, ...lineage(parent)];
}

/** The paragraph that starts `Spec points:` above the first test. */
function headerOf({ prose, extents }: Document): Line | undefined {
  const top = prose.filter(({ line }) => line < (extents[0]?.from ?? 0));
  const start = top.findIndex(({ text }) => /^\W*spec points?\W*:/i.test(text));
  const end = top.findIndex(({ text }, index) => index > start && text === '');
  const lines = start < 0 ? [] : top.slice(start, end < 0 ? undefined : end);
  return lines[0] && { line: lines[0].line, text: lines.map(({ text }) => text.replaceAll('`', '')).join(' ') };
}

const leadingTerm = (text: string): string | undefined => /^`(\w+)`/.exec(text)?.[1];

function citedClauses({ test, document }: Subject): SpecPoint[] {
  return primaryPoints(test.id).flatMap((id) => document.catalogue.byId.get(id) ?? []);
}

const groupOf = (id: string): string => id.replace(/\d.*/, '');

/** Rows such as `| TI2 | statusCode |`, where the attribute belongs to a neighbour of the clause. */
function* misfiledRows({ test, document: { catalogue } }: Subject): Iterable<Problem> {
  for (const { columns, rows } of test.tables) {
    const pointColumn = columns.findIndex((title) => /^spec\b/i.test(title));
    const termColumn = columns.findIndex((title) => /^(?:attribute|field|property|method|option)$/i.test(title));
    for (const { line, cells } of rows) {
      const [id, ...others] = pointsIn(cells[pointColumn] ?? '');
      const term = /^`?(\w+)(?:\(\))?`?$/.exec(cells[termColumn] ?? '')?.[1];
      const cited = catalogue.byId.get(id ?? '');
      if (!cited || cited.retired || !term || others.length > 0) continue;
      const names = ({ text }: SpecPoint): boolean => new RegExp(`[\`#]${term}\``).test(text);
      const group = catalogue.points.filter((point) => groupOf(point.id) === groupOf(cited.id) && !point.retired);
      if (group.some((point) => lineage(point.id).includes(cited.id) && names(point))) continue;
      const better = group.find((point) => point.parent === cited.parent && names(point));
      if (better) yield { at: line, message: `${term} is the subject of ${better.id}, not of ${cited.id}.` };
    }
  }
}

const isTokenError = (value: unknown): boolean => typeof value === 'number' && value >= 40140 && value < 40150;

/** The expiry that a unit test needs a REST client to notice, although no reply says that the token has expired. */
function unannouncedExpiry(code: Code): Expression | undefined {
  if (code.constructions('RealtimeClient').length > 0 || code.calls('authorize').length > 0) return undefined;
  if (code.valuesOf('code').some((value) => isTokenError(code.literal(value) ?? 40140))) return undefined;
  const expiries = code.valuesOf('expires').filter((value) => /\bnow\b/.test(sourceOf(code.resolve(value))));
  const past = expiries.find((value) => /now\(\) - /.test(sourceOf(code.resolve(value))));
  const movesClock = code.all('call').some((call) => /^advance/i.test(calleeName(call)));
  const demanded = code.equalities().some(({ node, subject, value }) => {
    const expected = code.literal(value);
    const counts = /(?:token|callback|auth)_\w*(?:count|calls)/i.test(sourceOf(subject)) && Number(expected) > 1;
    const differs = code.access(subject)?.name === 'token' && code.ancestors(node)[0]?.kind === 'not';
    return differs || (code.isAsserted(node) && (counts || expected === 40171 || isTokenError(expected)));
  });
  const tokens = code
    .equalities()
    .flatMap(({ subject, value }) => (code.access(subject)?.name === 'token' && code.text(value)) || []);
  return demanded || new Set(tokens).size > 1 ? (past ?? (movesClock ? expiries[0] : undefined)) : undefined;
}

const saysOptional = ({ lines }: Subject): boolean => lines.some(({ text }) => /\boptional(?!-)/i.test(text));

export const specPointRules: Rule[] = [
  {
    name: 'unknown-spec-point',
    severity: 'error',
    summary: 'A spec point that no features spec has',
    fix: 'Cite the clause that states the behaviour.',
    *test(subject) {
      if (subject.document.catalogue.points.length === 0) return;
      for (const id of subject.test.specPoints.filter((each) => !isKnown(subject.document, each)))
        yield { at: lineOf(subject, id), message: `${id} is not in the features spec.` };
    },
  },
  {
    name: 'retired-spec-point',
    severity: 'warning',
    summary: 'A spec point that has been deleted or replaced',
    fix: 'Check the test against the clause that holds now and cite that one, or remove the test.',
    *test(subject) {
      for (const id of subject.test.specPoints) {
        const point = subject.document.catalogue.byId.get(id);
        if (!point?.retired) continue;
        const fate = point.successors.length > 0 ? `replaced by ${point.successors.join(', ')}` : 'retired';
        yield { at: lineOf(subject, id), message: `${id} has been ${fate}.` };
      }
    },
  },
  {
    name: 'misfiled-test',
    severity: 'warning',
    summary: "A requirement or a table's attribute that is the subject of a clause next to the one cited",
    fix: 'File the test under the clause that it tests.',
    *test(subject) {
      yield* misfiledRows(subject);
      const requirement = subject.lines.find(({ text }) => /^\W*spec requirement/i.test(text));
      const term = leadingTerm(requirement?.text.replace(/^\W*spec requirement[:*\s]*(?:\w+ - )?/i, '') ?? '');
      if (!requirement || !term) return;
      for (const cited of citedClauses(subject).filter(({ text, parent }) => parent && !text.includes(`\`${term}\``))) {
        const better = subject.document.catalogue.points.find(
          ({ parent, text }) => parent === cited.parent && leadingTerm(text) === term,
        );
        if (better && leadingTerm(cited.text) && !subject.test.specPoints.includes(better.id))
          yield { at: requirement.line, message: `${term} is the subject of ${better.id}, not of ${cited.id}.` };
      }
    },
  },
  {
    name: 'optional-behaviour',
    severity: 'warning',
    summary: 'A test that demands optional behaviour and does not say so',
    fix: 'Say in the test that the behaviour is optional, or accept an SDK without it.',
    *test(subject) {
      if (saysOptional(subject)) return;
      // The tests of a deprecated option plainly concern only the SDKs that still have it.
      const isDeprecated = (id: string): boolean =>
        lineage(id).some((each) => /deprecated/i.test(subject.document.catalogue.byId.get(each)?.text ?? ''));
      for (const { id } of citedClauses(subject).filter(({ id, optional }) => optional && !isDeprecated(id)))
        yield { at: subject.test.line, message: `${id} is optional, but the test demands it of every SDK.` };
    },
    *code(code, subject) {
      if (subject.test.tier !== 'unit' || saysOptional(subject)) return;
      const at = citedClauses(subject).some(({ optional }) => optional) ? undefined : unannouncedExpiry(code);
      if (at)
        yield {
          at,
          message: 'No reply says that this token has expired, and noticing it unaided is optional (RSA4b1).',
        };
    },
  },
  {
    name: 'short-header',
    severity: 'warning',
    summary: "A file whose Spec points line leaves out a test's point",
    fix: 'Add the points, or a clause above them, to the line.',
    *document(document) {
      const header = headerOf(document);
      if (!header) return;
      const listed = pointsIn(header.text);
      const covers = (id: string): boolean =>
        listed.some((each) => lineage(id).includes(each) || lineage(each).includes(id));
      const missing = new Set(
        document.extents.flatMap(({ test }) => primaryPoints(test.id)).filter((id) => !covers(id)),
      );
      if (missing.size > 0) yield { at: header.line, message: `The header leaves out ${[...missing].join(', ')}.` };
    },
  },
];
