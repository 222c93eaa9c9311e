import { isCloser, isOpener } from './layout.js';
import type { Anchor, Hole } from './types.js';

const isWord = (token: string | undefined): boolean => /^\w/.test(token ?? '');
const spaceOrComment = String.raw`(?:\s|(?:#|//)[^\n]*\n)*`;
const tokensOf = (text: string): string[] => text.match(/"[^"'\\\n]*"|'[^"'\\\n]*'|\w+|\S/g) ?? [];

function gap(before: string | undefined, after: string): string {
  if (isWord(before) && isWord(after)) return String.raw`\s+`;
  if (isCloser(after)) return `(?:\\s*,)?${spaceOrComment}`;
  return before === ',' || isOpener(before) ? spaceOrComment : String.raw`\s*`;
}

function sourceOf(token: string): string {
  if (token.length > 1 && /^["']/.test(token)) return `["']\\s*${joined(tokensOf(token.slice(1, -1)))}\\s*["']`;
  return token.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
}

function joined(all: string[]): string {
  const tokens = all.filter((token, index) => token !== ',' || index === 0 || !isCloser(all[index + 1]));
  return tokens.map((token, index) => (index === 0 ? '' : gap(tokens[index - 1], token)) + sourceOf(token)).join('');
}

function literalSource(quote: string): string {
  const tokens = tokensOf(quote);
  const edge = (token: string | undefined): string => (isWord(token) ? '\\b' : '');
  return edge(tokens[0]) + joined(tokens) + edge(tokens.at(-1));
}

/** Matches the same tokens in any layout, with either kind of quote, and never part of a longer word. */
export function literalAnchor(quote: string): Anchor {
  return { quote, source: literalSource(quote), clue: clueOf(quote) };
}

/** As `literalAnchor`, where `$name` stands for one expression and `$name*` for any code with balanced brackets. */
export function patternAnchor(quote: string, where: Record<string, string> = {}): Anchor {
  const [head = '', ...rest] = quote.split(/\$([a-z]\w*\*?)/i);
  const holes: Hole[] = [];
  for (let at = 0; at < rest.length; at += 2) {
    const [hole = '', literal = ''] = rest.slice(at);
    const name = hole.replace('*', '');
    const [first] = tokensOf(literal);
    holes.push({
      name,
      many: name !== hole,
      where: where[name],
      then: first ? gap('', first) + literalSource(literal) : '',
    });
  }
  const literals = [head, ...rest.filter((_, index) => index % 2 === 1)];
  return { quote, source: literalSource(head), holes, clue: clueOf(literals.join(' ')) };
}

const clueOf = (text: string): string => (text.match(/\w+/g) ?? []).reduce((a, b) => (b.length > a.length ? b : a), '');

export const quoted = ({ quote }: Anchor): string => `\`${quote.trim().replace(/\s+/g, ' ')}\``;
