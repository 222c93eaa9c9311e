import type { Failure, TraceEntry } from '../../../../results/index.js';
import type { Detail, TestData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { counted } from '../format.js';
import { data, detailOf, testsAt } from '../store.js';
import { clauseLinks } from './clause-parts.js';
import { codeFigure, codeLine, facts } from './layout.js';
import { causeLink } from './test-parts.js';
import { chip, statusTable } from './status.js';

/** One SDK's verdict on one test: why, at which line, and what crossed the wire. */
export function verdictCard(test: TestData, sdk: number): HTMLElement {
  const status = test.statuses[sdk] ?? 'not-run';
  const detail = detailOf(test, sdk);
  const label = data.sdks[sdk]?.label;
  const aside = detail
    ? [counted(detail.assertions, 'check'), detail.service && `service: ${detail.service}`].filter(Boolean).join(' · ')
    : statusTable[status].meaning;
  const head = h(
    'div',
    { class: 'verdict-head' },
    h('h2', {}, label),
    chip(status),
    h('span', { class: 'muted' }, aside),
  );
  return h(
    'section',
    { class: 'panel verdict', 'aria-label': label },
    head,
    detail && body(detail, causeOf(test, sdk) ?? detail.deviation),
  );
}

function causeOf(test: TestData, sdk: number): Child {
  const cause = data.causes.find((each) => each.sdk === sdk && testsAt(each.tests).includes(test));
  if (!cause || (!cause.listed && cause.tests.length === 1)) return undefined;
  return causeLink(cause, `${cause.listed ? cause.title : 'Alike failures'} (${counted(cause.tests.length, 'test')})`);
}

function body(detail: Detail, cause: Child): Child {
  const { reason, failure, errata, cases = [], warnings = [], trace = [], rerun } = detail;
  const { blockedBy, adapted, flaky, staleErrata } = detail;
  const code = (text: string | undefined): Child => text !== undefined && h('code', {}, text);
  const caseItems = cases.map((each) =>
    h('li', {}, chip(each.status), ' ', each.name, each.reason && `: ${each.reason}`),
  );
  const warningItems = warnings.map(({ rule, message, line }) => h('li', {}, `Line ${line}: ${message} (${rule})`));
  return [
    reason && h('p', { class: 'why' }, reason),
    failure && !reason?.includes(failure.message) && h('p', { class: 'why' }, failure.message),
    failure && excerpt(failure),
    facts([
      ['Expected', code(failure?.expected)],
      ['Actual', code(failure?.actual)],
      [
        'SDK’s stack',
        failure?.stack &&
          h(
            'ul',
            {},
            failure.stack.split('\n').map((frame) => h('li', {}, code(frame))),
          ),
      ],
      ['Cause', cause],
      ['Blocked by', blockedBy && [blockedBy.cause, clauseLinks(blockedBy.specPoints) || ' (not the SDK’s fault)']],
      ['Workarounds', adapted?.join(', ')],
      ['Flaky', flaky && `It passed only on a retry, after: ${flaky.reason}`],
      ['Stale errata', staleErrata?.join(', ')],
      ['Errata', errata?.join(', ')],
      ['Cases', caseItems.length > 0 && h('ul', {}, caseItems)],
      ['Warnings', warningItems.length > 0 && h('ul', {}, warningItems)],
      ['Rerun', code(rerun)],
    ]),
    trace.length > 0 && wireTrace(trace),
  ];
}

function excerpt({ file, line, column, endColumn, check, excerpt: given }: Failure): HTMLElement {
  const lines = (given ?? (check ? [{ line, text: check }] : [])).map((each, index, all) => {
    // An erratum may give several lines one number. The failing one is the last of them.
    const failing = each.line === line && all[index + 1]?.line !== line;
    const [from, to] = given && column ? [column - 1, (endColumn ?? Infinity) - 1] : [0, Infinity];
    const marked = [each.text.slice(0, from), h('mark', {}, each.text.slice(from, to)), each.text.slice(to)];
    return codeLine(failing ? 'failing' : '', `${failing ? '> ' : ''}${each.line}`, failing ? marked : each.text);
  });
  return codeFigure(`${file}:${line}`, lines);
}

const directions = { out: '→ sent', in: '← received', note: '· note' };

function wireTrace(trace: TraceEntry[]): HTMLElement {
  const entries = trace.map(({ at, direction, summary, detail }) =>
    h(
      'li',
      { class: direction },
      h('span', { class: 'at' }, `${Math.round(at)} ms`),
      h('span', { class: 'direction' }, directions[direction]),
      detail ? h('details', {}, h('summary', {}, summary), h('pre', {}, detail)) : h('span', {}, summary),
    ),
  );
  const title = h('summary', {}, `Wire trace (${trace.length})`);
  return h('details', { class: 'trace', open: trace.length <= 30 }, title, h('ol', {}, entries));
}
