import type { TraceEntry } from '../../../results/index.js';
import type { Breach, Test } from '../invariants/checker.js';
import { condition, type Expectation, holds } from '../invariants/patterns.js';
import { clientOf } from '../invariants/types.js';
import { terms, type View } from '../terms/index.js';
import { literal } from '../walk/plain.js';
import type { Passage } from '../walk/walker.js';
import { signature } from './folder.js';
import { mentions, records, setUp } from './set-up.js';

/** A breach, written as a plain UTS file. */
export interface FoundTest {
  text: string;
  /** The line of its first assertion. */
  line: number;
  /** It is a crash, which fails the test wherever it comes. */
  anywhere: boolean;
  expected: string;
  actual: string;
  trace: TraceEntry[];
}

function stepsCode(passages: Passage[]): string[] {
  const lines: string[] = [];
  let ms = 0;
  for (const passage of [...passages, { lines: [() => ''] }]) {
    if ('ms' in passage) ms += passage.ms;
    else if (passage.lines.length > 0) {
      if (ms > 0) lines.push(`ADVANCE_TIME(${ms})`);
      const code = passage.lines.map((line) => line());
      // Calls in a row would run back to back.
      if (ms === 0 && isCall(lines.at(-1)) && isCall(code[0])) lines.push('process_pending_events()');
      lines.push(...(code.length > 1 ? ['# No statement may come between these calls'] : []), ...code);
      ms = 0;
    }
  }
  return lines.filter(Boolean);
}

const isCall = (line = ''): boolean => /^(\w+ = )?(client|channel|other)\./.test(line) || /\.once\(/.test(line);

function conditionOf({ term }: Test, expected: Expectation, view: View): string {
  return condition(expected, term.code!(view), term.spell);
}

/** What the invariant asked of the SDK's own values is asked again, since another SDK may rightly be elsewhere. */
function guards({ rule, view }: Breach): string[] {
  const observed = rule.when.filter(({ term }) => term.code && !term.statements && !term.first);
  return observed.map((test) => conditionOf(test, test.expect(view)!, view));
}

function assertions(breach: Breach): string[] {
  const { test, expected, view } = breach;
  const { term } = test;
  const allowed = (term.values ?? []).filter((value) => holds(expected, value)).map(String);
  const checks = term.statements?.(view, allowed) ?? [
    ...(term.first?.(view) ?? []),
    `ASSERT ${conditionOf(test, expected, view)}`,
  ];
  const given = guards(breach);
  return given.length === 0 ? checks : [`IF ${given.join(' AND ')}:`, ...checks.map((line) => `  ${line}`)];
}

/** Where the walk stands before its last step. */
function bearings({ rule, view }: Breach): string[] {
  const names = !view.scene.realtime
    ? []
    : view.channel && 'channel was' in rule.invariant.when
      ? ['connection', 'channel']
      : ['connection'];
  return names.map((name) => {
    const term = terms.realtime.get(name)!;
    return `ASSERT ${term.code!(view)} == ${term.spell!(terms.realtime.get(`${name} was`)!.read(view)!)}`;
  });
}

/** Numbers the futures that are used, and drops the names of the rest. */
function tidyNames(code: string): string {
  const futures = [...new Set([...code.matchAll(/^ *([a-z_]+_\d+) = /gm)].map(([, name]) => name!))];
  return futures.reduce((text, name) => {
    const without = text.replace(new RegExp(`^${name} = null\\n`, 'm'), '').replace(`${name} = `, '');
    return mentions(without, name)
      ? text.replace(new RegExp(`\\b${name}\\b`, 'g'), `${name.replace(/\d+$/, '')}future`)
      : without;
  }, code);
}

const cell = (text: string): string => text.replaceAll('|', '\\|').replace(/\s+/g, ' ');

/** `earlier` are the other findings that the walk passes through on its way. */
export function writeTest(breach: Breach, passages: Passage[], earlier: string[]): FoundTest {
  const { id, rule, view, test, expected, actual, cause } = breach;
  const { invariant } = rule;
  const { scene } = view;
  const checks = assertions(breach).join('\n');
  const resets = Object.entries(records).filter(([name]) => mentions(checks, name));
  const before = stepsCode(passages.slice(0, -1));
  const steps = [
    ...before,
    ...(before.length > 0 ? [''] : []),
    ...bearings(breach),
    ...(before.length > 0 ? resets.map(([name, empty]) => `${name} = ${empty}`) : []),
    ...stepsCode(passages.slice(-1)),
  ];
  const [stepsText, checksText] = tidyNames(`${steps.join('\n').trim()}\n\0\n${checks}`).split('\n\0\n');
  const shown = (test.term.spell ?? literal)(actual);
  const mock = clientOf(invariant) === 'rest' ? 'a mocked HTTP client' : 'a mocked WebSocket';
  const head = [
    `# ${invariant.clauses[0]}: ${invariant.id.replaceAll('-', ' ')}`,
    `Spec points: ${invariant.clauses.map((clause) => `\`${clause}\``).join(', ')}`,
    `## Test Type\nUnit test with ${mock}`,
    '---',
    `## ${invariant.clauses[0]} - ${cell(invariant.says)}`,
    `**Test ID**: \`${id}\``,
    `| Spec | Requirement |\n|------|-------------|\n| ${invariant.clauses.join(', ')} | ${cell(invariant.says)} |`,
    `${signature} (${cause}).`,
    ...(earlier.length > 0
      ? [
          `The walk gets here only by way of another fault (${earlier.join(', ')}), so its steps may not suit an SDK that is free of that one.`,
        ]
      : []),
    `### Setup\n\`\`\`pseudo\n${setUp(scene.setup, `${stepsText}\n${checksText}`, scene.stage.probed)}\n\`\`\``,
    ...(stepsText ? [`### Test Steps\n\`\`\`pseudo\n${stepsText}\n\`\`\``] : []),
    '### Assertions\n```pseudo\n',
  ].join('\n\n');
  return {
    text: `${head}${checksText}\n\`\`\`\n`,
    line: head.split('\n').length,
    anywhere: view.cue.step === 'crash',
    expected: condition(expected, test.name, test.term.spell),
    actual: scene.stage.seen.crashes[0] ?? shown,
    trace: scene.stage.world.trace.entries(),
  };
}
