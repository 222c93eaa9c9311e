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
  return {
    kind,
    find: regex ? { quote: regex, source: regex } : pattern ? patternAnchor(pattern, where) : literalAnchor(find),
    through: through ? literalAnchor(through) : undefined,
    match,
    optional,
    operation: before ? 'before' : after ? 'after' : 'replace',
    text,
    result: resultOf(kind, text),
  };
}

/** The new text, with the parts of the match that it refers to. */
export function expand({ kind }: Edit, text: string, groups: Record<string, string | undefined>): string {
  if (kind === 'find') return text;
  return text.replace(references[kind], (_, key: string) => (key === '$' ? '$' : (groups[key] ?? '')));
}

/** What finds the new text, whatever its references stood for. */
function resultOf(kind: Edit['kind'], text: string): Anchor | undefined {
  if (kind === 'find') return text.trim() ? literalAnchor(text) : undefined;
  const parts = text.split(references[kind]).filter((part, index) => index % 2 === 0 && part.trim());
  return parts.length > 0 ? { ...patternAnchor(parts.join(' $any* ')), quote: text } : undefined;
}
