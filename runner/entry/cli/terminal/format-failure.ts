import type { Failure } from '../../../results/index.js';
import { printable, printableLine } from '../../../support/index.js';
import type { Colours } from './style.js';

/** The failing line under the code before it, with carets beneath the part at fault, and what was wrong. */
export function formatFailure(failure: Failure, colours: Colours): string[] {
  const { excerpt = [], message, expected, actual } = failure;
  const failing = excerpt.findLast(({ line }) => line === failure.line);
  const width = Math.max(...excerpt.map(({ line }) => String(line).length));
  const gutter = (number: number | string): string => `${String(number).padStart(width)} |`;
  const [first = '', ...more] = printable(message).split('\n');
  // The carets stand for the subject that a comparison's message names.
  const subject = failing?.text.slice((failure.column ?? 1) - 1, (failure.endColumn ?? 1) - 1) ?? '';
  const label = subject && first.startsWith(`${subject} `) ? first.slice(subject.length + 1) : first;

  const lines = excerpt.flatMap((each) => {
    if (each !== failing) return [colours.dim(`  ${gutter(each.line)} ${shown(each.text)}`.trimEnd())];
    const start = failure.column === undefined ? Math.max(each.text.search(/\S/), 0) : failure.column - 1;
    const part = each.text.slice(start, failure.endColumn === undefined ? undefined : failure.endColumn - 1);
    const carets = '^'.repeat(Math.max(columns(part.trimEnd()), 1));
    return [
      `${colours.red('>')} ${gutter(each.line)} ${shown(each.text)}`,
      `  ${gutter('')} ${' '.repeat(columns(each.text.slice(0, start)))}${colours.red(`${carets} ${label}`)}`,
    ];
  });
  lines.push(...(failing ? more : [first, ...more]));

  const visible = (value: string): boolean =>
    `${message}\n${failing?.text}`.toLowerCase().includes(value.toLowerCase());
  if (expected !== undefined && actual !== undefined && !(visible(expected) && visible(actual))) {
    lines.push(
      '',
      `Expected: ${colours.green(printableLine(expected))}`,
      `Actual:   ${colours.red(printableLine(actual))}`,
    );
  }
  return lines;
}

function shown(code: string): string {
  return printable(code).replaceAll('\t', '  ');
}

const wide =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

/** How many columns of a terminal some code takes. */
function columns(code: string): number {
  const characters = [...shown(code).replace(/\p{Mark}/gu, '')];
  return characters.length + characters.filter((character) => wide.test(character)).length;
}
