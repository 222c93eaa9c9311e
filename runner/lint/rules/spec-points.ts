import { pointsIn, type SpecPoint } from '../../spec/index.js';
import type { Document, Line, Subject } from '../context/types.js';
import type { Rule } from '../types.js';

/** Where the test cites a point: the Test ID, else the row of its table. */
function lineOf({ test }: Subject, id: string): number {
  if (primaryPoints(test.id).includes(id)) return test.line;
  const rows = test.tables.flatMap((table) => table.rows);
  return rows.find(({ cells }) => cells.some((cell) => pointsIn(cell).includes(id)))?.line ?? test.line;
}

const primaryPoints = (testId: string): string[] => pointsIn(testId.split('/').at(-2) ?? '');

/** A bare prefix such as `TG` stands for its whole group. */
function isKnown({ catalogue: { byId, points }, idlPoints }: Document, id: string): boolean {
  return (
    byId.has(id) || idlPoints.has(id) || (!/\d/.test(id) && points.some((point) => point.id.replace(/\d.*/, '') === id))
  );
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
    summary: 'A requirement that is the subject of the clause next to the one cited',
    fix: 'File the test under the clause that it tests.',
    *test(subject) {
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
    summary: 'A test of an optional clause that does not say so',
    fix: 'Say in the test that the behaviour is optional, or accept an SDK without it.',
    *test(subject) {
      if (subject.lines.some(({ text }) => /\boptional(?!-)/i.test(text))) return;
      // The tests of a deprecated option plainly concern only the SDKs that still have it.
      const isDeprecated = (id: string): boolean =>
        lineage(id).some((each) => /deprecated/i.test(subject.document.catalogue.byId.get(each)?.text ?? ''));
      for (const { id } of citedClauses(subject).filter(({ id, optional }) => optional && !isDeprecated(id)))
        yield { at: subject.test.line, message: `${id} is optional, but the test demands it of every SDK.` };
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
