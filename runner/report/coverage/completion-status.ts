import { markdownCode, markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import { shorten } from '../text/words.js';
import { type Coverage, type CoveredPoint, groupBy } from './build-coverage.js';

/** A top-level clause and every clause below it. */
interface Item {
  head: CoveredPoint;
  members: CoveredPoint[];
  status: 'Yes' | 'Partial' | 'N/A' | '';
}

/** The tables of upstream's uts/docs/completion-status.md, computed from the tests. */
export function completionStatus({ points }: Coverage): string {
  const byId = new Map(points.map((point) => [point.id, point]));
  const topOf = (id: string): string => {
    const parent = byId.get(id)?.parent;
    return parent === undefined || !byId.has(parent) ? id : topOf(parent);
  };
  const items = groupBy(points, ({ id }) => topOf(id)).flatMap(([id, members]) => {
    const head = byId.get(id);
    return head ? [{ head, members, status: statusOf(members) }] : [];
  });
  const files = groupBy(items, ({ head }) => head.file).map(([file, own]) => {
    return { file, areas: groupBy(own, ({ head }) => head.area) };
  });

  return markdownDocument([
    '# UTS Test Spec Completion Status',
    'Made by `uts coverage --format completion-status`. **Yes**: tests name every live clause of the item, apart from ' +
      'those that introduce sub-clauses. **Partial**: they name some. Blank: they name none. **N/A**: the item is retired.',
    ...files.flatMap(({ file, areas }) => [
      `## ${markdownText(file)}`,
      ...areas.flatMap(([area, own]) => [
        `### ${markdownText(area)}`,
        markdownTable(['Spec item', 'Description', 'UTS test spec'], own.map(itemRow)),
      ]),
    ]),
    '## Summary',
    markdownTable(
      ['Area', 'Spec groups', 'With UTS spec', 'Coverage'],
      files.flatMap(({ file, areas }) => areas.flatMap(([area, own]) => summaryRows(`${area} (${file})`, own))),
    ),
  ]);
}

function statusOf(members: CoveredPoint[]): Item['status'] {
  const live = members.filter(({ retired }) => !retired);
  if (live.length === 0) return 'N/A';
  if (live.every(({ tests }) => tests.length === 0)) return '';
  const leaves = live.filter(({ id }) => !live.some(({ parent }) => parent === id));
  return leaves.every(({ tests }) => tests.length > 0) ? 'Yes' : 'Partial';
}

function itemRow({ head, members, status }: Item): string[] {
  const below = members.filter((point) => point !== head).map(({ id }) => id);
  const ordered = below.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const range = [...new Set([ordered[0], ordered.at(-1)])].join('–');
  const description = shorten(head.text.replaceAll('`', '').split(/(?<!\.\w)\. |[.:]$/)[0] ?? '', 80);
  const tests = members.flatMap((point) => (point.retired ? [] : point.tests));
  const files = [...new Set(tests.map(({ file }) => markdownCode(file.replace(/^uts\//, ''))))];
  return [
    head.id,
    markdownText(range ? `${description} (${range})` : description),
    files.length > 0 ? `${status} — ${files.join(', ')}` : status,
  ];
}

function summaryRows(area: string, items: Item[]): (string | number)[][] {
  const live = items.filter(({ status }) => status !== 'N/A');
  const tested = live.filter(({ status }) => status !== '').length;
  const verdict = tested === 0 ? 'None' : live.every(({ status }) => status === 'Yes') ? 'Full' : 'Partial';
  return live.length > 0 ? [[markdownText(area), live.length, tested, verdict]] : [];
}
