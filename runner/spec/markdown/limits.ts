import { UsageError } from '../../support/index.js';
import type { Prepared } from './prepare.js';

const maxProseLines = 20_000;
const maxNesting = 50;
const maxIndent = 200;
const container = String.raw`[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])[ \t])`;
const tooDeep = new RegExp(String.raw`^(?:(?:${container}){${maxNesting + 1}}|[ \t]{${maxIndent + 1}})`);

/** The Markdown parser's time and stack grow steeply with the number and depth of list items. */
export function checkLimits({ skeleton }: Prepared, file: string): void {
  if (skeleton.filter(({ text }) => text).length > maxProseLines) {
    throw new UsageError('FILE_TOO_LARGE', `${file} has more than ${maxProseLines} lines outside code. Split it.`);
  }
  const deep = skeleton.find(({ text }) => tooDeep.test(text));
  if (!deep) return;
  const limit = `${maxNesting} lists, or ${maxIndent} characters of indentation`;
  throw new UsageError(
    'NESTED_TOO_DEEPLY',
    `${file}:${deep.line}: the text is nested deeper than the limit of ${limit}.`,
  );
}
