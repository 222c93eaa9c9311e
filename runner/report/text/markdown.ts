import { printableLine } from '../../support/index.js';

const entities: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

/** Any text as one line of Markdown that renders as that text, also in a table cell or at the start of a list item. */
export function markdownText(text: string): string {
  if (/^[a-z][a-z\d]*$/i.test(text)) return text;
  return printableLine(text)
    .trim()
    .replace(/[<>&\\`*_[\]|~#$]/g, (character) => entities[character] ?? `\\${character}`)
    .replace(/^[-+=]|(?<=^\d+)[.)]/, '\\$&');
}

/** A code span where the text can stand in one unchanged, else plain text. */
export function markdownCode(text: string): string {
  const line = printableLine(text).trim();
  return line === '' || /[`|<>]/.test(line) ? markdownText(text) : `\`${line}\``;
}

/** Cells are Markdown already. The first `textColumns` align left, and the rest, being figures, right. */
export function markdownTable(header: string[], rows: (string | number)[][], textColumns = header.length): string {
  const rule = header.map((_, index) => (index < textColumns ? '---' : '--:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Joins blocks into a document, leaving out the empty ones. */
export function markdownDocument(blocks: (string | false | undefined)[]): string {
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
