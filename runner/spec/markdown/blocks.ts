import type { CodeBlock, Refusal } from '../types.js';
import { isStep } from './group.js';
import { isStatement } from './unread.js';
import type { Item, Section } from './outline.js';

type Code = Item & { kind: 'code' };

const isPseudo = ({ language }: Code): boolean => /^pseudo(?:-?code)?$/i.test(language ?? '');
const dataLanguage = /^(?:json[c5]?|ya?ml|xml|html|http|csv|te?xt|plain(?:text)?|markdown|md|mermaid)$/i;
const statement = /^[ \t]*(?:ASSERT|AWAIT|AWAIT_STATE|BEFORE (?:ALL|EACH)|AFTER (?:ALL|EACH))\b/m;
const lowerCaseCheck = /^[ \t]*(?:assert|await)[ (].*(?:[=!<>]=|\))/m;

export function blocksOf(sections: Section[], file: string): CodeBlock[] {
  return sections.flatMap(({ items, title }) =>
    items.flatMap((item) =>
      item.kind === 'code' && isPseudo(item) ? [{ file, line: item.line + 1, text: item.text, heading: title }] : [],
    ),
  );
}

/** The first thing in a test's sections that may be code of the test, yet cannot be read as such. */
export function refusalOf(sections: Section[]): Refusal | undefined {
  for (const section of sections) {
    for (const item of section.items) {
      const reason = item.kind === 'broken' ? item.reason : item.kind === 'code' && doubtAbout(item, section);
      if (item.kind === 'id' && item.misspelt)
        return { reason: `The label on line ${item.line} has to read **Test ID**:`, line: item.line, misspelt: true };
      if (reason) return { reason, line: item.line };
    }
  }
  return undefined;
}

function doubtAbout(code: Code, section: Section): string | undefined {
  const { line, language, fenced, text } = code;
  if (isPseudo(code)) return undefined;
  const fix = 'Open it with ```pseudo to run it, or with ```text if it is data.';
  if (!fenced) return `The indented code block on line ${line} has no language. ${fix}`;
  if (!language) return `The code block on line ${line} has no language. ${fix}`;
  const suspect = dataLanguage.test(language)
    ? (isStep(section) && (statement.test(text) || lowerCaseCheck.test(text))) || text.split('\n').some(isStatement)
    : isStep(section) || statement.test(text) || /^ps/i.test(language);
  return suspect ? `The code block on line ${line} is marked "${language}", so it would not run. ${fix}` : undefined;
}
