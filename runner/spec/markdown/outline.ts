import type { RootContent } from 'mdast';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { testIdOn } from '../test-id.js';
import type { SpecTable } from '../types.js';
import { misspeltIdOn } from './misspelt-id.js';
import type { Prepared } from './prepare.js';
import { tablesIn } from './tables.js';

export type Item = { line: number } & (
  | { kind: 'id'; id: string; misspelt?: true }
  | { kind: 'code'; language: string | null; fenced: boolean; text: string }
  | { kind: 'table'; table: Omit<SpecTable, 'heading'> }
  | { kind: 'prose'; lines: string[] }
  | { kind: 'broken'; reason: string }
  | { kind: 'disabled-id'; id: string }
);

/** A heading and what stands under it, up to the next heading of any depth. */
export interface Section {
  title: string;
  /** 0 for the text before the first heading. */
  depth: number;
  line: number;
  items: Item[];
}

// Only the block structure matters, and inline syntax takes much of a parse.
const inline = ['attention', 'autolink', 'characterEscape', 'characterReference', 'codeText', 'definition'];
const links = ['hardBreakEscape', 'htmlText', 'labelEnd', 'labelStartImage', 'labelStartLink'];
const parser = unified()
  .use(remarkParse)
  .data('micromarkExtensions', [{ disable: { null: [...inline, ...links, 'setextUnderline'] } }])
  .freeze();

/** A Markdown document as a flat list of sections. */
export function outline({ lines, skeleton, code, unclosed }: Prepared): Section[] {
  let section: Section = { title: '', depth: 0, line: 1, items: [] };
  const sections = [section];

  function visit(node: RootContent): void {
    const [line = 1, endLine] = [node.position?.start, node.position?.end].map(
      (at) => at && skeleton[at.line - 1]?.line,
    );
    const source = (): string[] => lines.slice(line - 1, endLine);
    if (node.type === 'list' || node.type === 'listItem') node.children.forEach(visit);
    else if (node.type === 'code') {
      const fenced = code.has(line) || Boolean(node.lang);
      // Indenting a Test ID by mistake must not hide its test.
      if (!fenced) section.items.push(...idsIn(source(), line));
      section.items.push({
        kind: 'code',
        line,
        language: node.lang ?? null,
        fenced,
        text: code.get(line) ?? node.value,
      });
    } else if (node.type === 'html') section.items.push(...htmlItems(source(), line));
    else if (node.type === 'paragraph') section.items.push(...proseItems(source(), line));
    else if (node.type === 'heading' && idsIn(source(), line).length > 0) section.items.push(...idsIn(source(), line));
    else if (node.type === 'heading') {
      const title = node.children.map((child) => (child.type === 'text' ? child.value : '')).join('');
      sections.push((section = { title: title.replaceAll('`', ''), depth: node.depth, line, items: [] }));
    }
  }
  parser.parse(skeleton.map((each) => each.text).join('\n')).children.forEach(visit);

  for (const line of unclosed) {
    const { items } = sections.findLast((each) => each.line <= line) ?? section;
    const reason = `The code fence on line ${line} is never closed. End the block with a matching fence.`;
    items.push({ kind: 'broken', line, reason });
  }
  for (const { items } of sections) items.sort((a, b) => a.line - b.line);
  return sections;
}

function idsIn(lines: string[], firstLine: number): (Item & { kind: 'id' })[] {
  return lines.flatMap((text, index): (Item & { kind: 'id' })[] => {
    const id = testIdOn(text);
    const meant = misspeltIdOn(text);
    if (meant !== undefined) return [{ kind: 'id', line: firstLine + index, id: meant, misspelt: true }];
    if (id === undefined) return [];
    const wrapped = /^`([^`]+)`$/.exec(lines[index + 1]?.trim() ?? '')?.[1];
    return [{ kind: 'id', line: firstLine + index, id: id || (wrapped ?? '') }];
  });
}

function proseItems(lines: string[], line: number): Item[] {
  const tables = tablesIn(lines, line).map((table): Item => ({ kind: 'table', line: table.line, table }));
  return [...idsIn(lines, line), ...tables, { kind: 'prose', line, lines }];
}

function htmlItems(lines: string[], line: number): Item[] {
  const ids = idsIn(lines, line);
  if (lines[0]?.trimStart().startsWith('<!--')) return ids.map((item) => ({ ...item, kind: 'disabled-id' }));
  const fence = lines.findIndex((text) => /^\s*(?:```|~~~)/.test(text));
  if (fence < 0) return ids;
  const reason = `The HTML on line ${line} hides the code fence on line ${line + fence}. Put an empty line between them.`;
  return [...ids, { kind: 'broken', line: line + fence, reason }];
}
