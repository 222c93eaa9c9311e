import type { Refusal } from '../types.js';
import type { Group } from './group.js';
import type { Section } from './outline.js';

/** What may stand before a statement on its line: quotes, list markers, HTML tags, a table's edge and emphasis. */
const lead = String.raw`^(?:[\s>|*_\x60+-]|\d+[.)]|\[[ x]\]|<!--|<[^<>]{0,80}>){0,60}`;
const keyword = String.raw`(?:ASSERT|AWAIT(?:_[A-Z]+)?|EXPECT|WAIT_FOR)`;
/** What follows a name in code: the end, an access, an operator, or one word and then a literal. */
const afterName = String.raw`\??[.([]|\s*(?:[=!<>]=|[<>&]|$)| [-+*/%] | [A-Z]{2,}\b| \w+ ["[\d]\S*$`;
/** A keyword and then code, which a sentence about the keyword is not. */
const code = String.raw`(?:NOT |ALL |ANY |UNTIL |THROW )?[-!]?(?:[("\d[{]|true\b|false\b|\w+(?:${afterName}))`;
const statement = new RegExp(
  `${lead}(?:${keyword}[*_]{0,2}[ \\t]+${code}|(?:ASSERT|FAIL|poll_until\\w*)\\((?!\\))|.*\\) (?:FAILS WITH|THROWS) \\w+$)`,
);
/** Code in a span, with a sentence going on after it, is being talked about. */
const quotedInSentence = /^[^`]*`[^`]+`\W*\s[a-z]+\s/;

export const isStatement = (line: string): boolean =>
  line.length < 2000 && statement.test(line) && !quotedInSentence.test(line);

/** Where else a statement may start: in a table's cell, or after `<br>`, a label, a heading's marks, a fence or `name =`. */
const innerStart =
  /\||<br ?\/?>|:[*_]*\s+(?![\s`])|:[*_]*\s+(?=`ASSERT)|^\s*#+\s|^\s*(?:`{3,}|~{3,})[\w-]*\s|^[\s>*+-]*\w+\s*=\s*(?=AWAIT)/;

const holdsStatement = (line: string): boolean =>
  isStatement(line) || (line.length < 2000 && line.split(innerStart).slice(1).some(isStatement));

/** The first statement from line `from` up to line `to` that is outside every block of these sections. */
export function unreadStatement(lines: string[], sections: Section[], from: number, to: number): Refusal | undefined {
  const blocks = sections.flatMap(({ items }) => items).filter((item) => item.kind === 'code');
  for (let line = from; line < to; line++) {
    const block = blocks.find((each) => each.fenced && each.line === line);
    if (holdsStatement(lines[line - 1] ?? ''))
      return {
        line,
        reason: `The pseudocode on line ${line} would not run. Put it in a \`\`\`pseudo block of the test.`,
      };
    if (block) line += block.text.split('\n').length;
  }
  return undefined;
}

const illustrates = /\b(?:examples?|patterns?|usage|appendix|helpers?|infrastructure|templates?)\b/i;

/** Checks that follow a test under a heading of their own, and so belong to no test. */
export function checksAfter(lines: string[], rest: Group[], end: number): Refusal | undefined {
  const sections = rest.flatMap((group) => group.sections);
  const stop = sections.findIndex(({ title }) => illustrates.test(title));
  const own = sections.slice(0, stop < 0 ? undefined : stop);
  for (const item of own.flatMap(({ items }) => items)) {
    // A check that is indented is part of a function or a hook.
    if (item.kind !== 'code' || !item.text.split('\n').some((line) => /^\S/.test(line) && isStatement(line))) continue;
    const reason = `The heading on line ${own[0]?.line} separates this test from the pseudocode on line ${item.line}. Make that heading deeper, or give it a Test ID.`;
    return { reason, line: item.line };
  }
  return own[0] && unreadStatement(lines, own, own[0].line, sections[stop]?.line ?? end);
}
