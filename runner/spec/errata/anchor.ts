import type { Anchor } from './types.js';

const isWord = (token: string | undefined): boolean => /\w/.test(token ?? '');

/** Matches the same tokens with any white space between them, and never part of a longer word. */
export function literalAnchor(quote: string): Anchor {
  const tokens = quote.match(/\w+|\S/g) ?? [];
  const parts = tokens.map((token, index) => {
    const gap = index === 0 ? '' : isWord(token) && isWord(tokens[index - 1]) ? '\\s+' : '\\s*';
    return gap + token.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  });
  const edge = (token: string | undefined): string => (isWord(token) ? '\\b' : '');
  return { quote, source: edge(tokens[0]) + parts.join('') + edge(tokens.at(-1)) };
}

const compiled = { '': new Map<string, RegExp>(), gm: new Map<string, RegExp>() };

export function regexOf(source: string, flags: keyof typeof compiled = ''): RegExp {
  let regex = compiled[flags].get(source);
  if (!regex) compiled[flags].set(source, (regex = new RegExp(source, flags)));
  return regex;
}

export const occursIn = (text: string, { source }: Anchor): boolean => text.search(regexOf(source, 'gm')) >= 0;

export const quoted = ({ quote }: Anchor): string => `\`${quote.trim().replace(/\s+/g, ' ')}\``;
