import { likelyCause, type TestResult } from '../../../results/index.js';
import { plural, printableLine } from '../../../support/index.js';
import { colours } from './style.js';

/** Fewer tests than this are no pattern. */
const common = 3;
const namedCauses = 8;
const inFullPerCause = 3;
const inFull = 20;
const listed = 30;
const reasonColumns = 140;

/** The tests by likely cause, the commonest first. */
export function byCause(tests: TestResult[]): TestResult[][] {
  const groups = new Map<string, TestResult[]>();
  for (const test of tests) {
    // A baseline parts the same wait by clause. Here, that so many tests never connect is the news.
    const cause = stuckState(test) ?? likelyCause(test).replace(/^\S+ (?=waited )/, '');
    if (!groups.get(cause)?.push(test)) groups.set(cause, [test]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** Such as `the connection never became CONNECTED: it is CONNECTING`. */
function stuckState({ status, failure, blockedBy }: TestResult): string | undefined {
  const subject = /^AWAIT(?:_STATE| UNTIL)? (\S+)\.state\b/.exec(failure?.check ?? '')?.[1];
  const { expected = '', actual = '' } = failure ?? {};
  if (status !== 'fail' || blockedBy || !subject || !/^[A-Z]+ [A-Z]+$/.test(`${expected} ${actual}`)) return undefined;
  return `the ${/conn(ection)?$/i.test(subject) ? 'connection' : 'channel'} never became ${expected}: it is ${actual}`;
}

export function formatCauses(groups: TestResult[][]): string[] {
  const causes = groups.filter(({ length }) => length >= common).slice(0, namedCauses);
  if (causes.length === 0) return [];
  const width = plural(causes[0]!.length, 'test').length;
  const lines = causes.map((tests) => `  ${plural(tests.length, 'test').padStart(width)}  ${headline(tests[0]!)}`);
  return [colours.bold('Common causes'), ...lines];
}

/** Those to show in full: one of each cause before a second of any, and no more than a reader will get through. */
export function examplesOf(groups: TestResult[][]): TestResult[] {
  const inTurn = Array.from({ length: inFullPerCause }, (_, place) => groups.flatMap((tests) => tests[place] ?? []));
  const chosen = new Set(inTurn.flat().slice(0, inFull));
  return groups.flat().filter((test) => chosen.has(test));
}

/** A line for each test that fails the run or, of too many, for one test of each cause. */
export function formatFailed(groups: TestResult[][], whole: boolean, label = ''): string[] {
  const tests = groups.flat();
  if (tests.length === 0) return [];
  const rows = whole || tests.length <= listed ? tests.map((test) => [test]) : groups.slice(0, listed);
  const left = tests.length - rows.length;
  return [
    colours.bold(`${plural(tests.length, 'test')} failed the run${printableLine(label)}:`),
    ...rows.map(([test, ...alike]) => {
      const others = alike.length > 0 ? ` and ${alike.length} alike` : '';
      return `  ${colours.red(printableLine(test!.id))}${others}  ${colours.dim(headline(test!))}`;
    }),
    ...(left > 0 ? [`  --verbose names the other ${left}.`] : []),
  ];
}

function headline(test: TestResult): string {
  const { status, blockedBy, failure, reason = '' } = test;
  const [first = ''] = (
    blockedBy?.cause ??
    stuckState(test) ??
    ((status === 'fail' && failure?.message) || reason)
  ).split('\n');
  const text = printableLine(`${status === 'fail' ? '' : `${status}: `}${first}`);
  return text.length > reasonColumns ? `${text.slice(0, reasonColumns)}…` : text;
}
