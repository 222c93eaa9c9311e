import { literalAnchor, patternAnchor } from './anchor.js';
import type { Anchor, Edit } from './types.js';

/** An edit as people write it: one of `find`, `pattern` and `regex`, and one of `replace`, `before` and `after`. */
export interface CodeEdit {
  find?: string;
  pattern?: string;
  where?: Record<string, string>;
  regex?: string;
  through?: string;
  match?: number | 'last' | 'all';
  optional?: boolean;
  replace?: string;
  before?: string;
  after?: string;
}

const references = { regex: /\$([1-9&$])/g, pattern: /\$([a-z]\w*|[&$])/gi };

export function compileEdit(entry: CodeEdit): Edit {
  const { find = '', pattern, where, regex, through, match, optional = false, replace, before, after } = entry;
  const kind = regex ? 'regex' : pattern ? 'pattern' : 'find';
  const text = (replace ?? before ?? after ?? '').replace(/\n+$/, '');
  return withText(
    {
      kind,
      find: regex ? { quote: regex, source: regex } : pattern ? patternAnchor(pattern, where) : literalAnchor(find),
      through: through ? literalAnchor(through) : undefined,
      match,
      optional,
      operation: before ? 'before' : after ? 'after' : 'replace',
    },
    text,
  );
}

/** The new text, with the parts of the match that it refers to. */
export function expand({ kind }: Edit, text: string, groups: Record<string, string | undefined>): string {
  if (kind === 'find') return text;
  return text.replace(references[kind], (_, key: string) => (key === '$' ? '$' : (groups[key] ?? '')));
}

/** What finds the new text, whatever its references stood for. */
function resultOf({ kind, find }: Omit<Edit, 'text'>, text: string): Anchor | undefined {
  if (kind === 'find') return text.trim() ? literalAnchor(text) : undefined;
  const parts = text.split(references[kind]);
  const isLiteral = (part: string, index: number): boolean => index % 2 === 0 && part.trim() !== '';
  const inner = parts.map((part, index) => (index % 2 === 0 ? part : ` $h${part.replace(/\W/, '')}* `));
  const pattern = inner.slice(parts.findIndex(isLiteral), parts.findLastIndex(isLiteral) + 1).join('');
  const where = (find.holes ?? []).flatMap((hole) => (hole.where ? [[`h${hole.name}`, hole.where]] : []));
  return parts.some(isLiteral) ? patternAnchor(pattern, Object.fromEntries(where)) : undefined;
}

/** The same edit with other new text. */
export const withText = (edit: Omit<Edit, 'text'>, text: string): Edit => ({
  ...edit,
  text,
  result: resultOf(edit, text),
});
