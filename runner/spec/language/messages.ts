import type { Token } from './token.js';

/** Why a character cannot stand in code. */
export function strayCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  if (/[“”„‘’«»]/.test(character)) {
    return `${character} is a curly quote, as a word processor writes. Use a straight quote (" or ').`;
  }
  if (/[–—−]/.test(character)) return `${character} is a typographic dash. Use a hyphen (-), or # to start a comment.`;
  if (character === '`') return 'A backtick cannot stand in code. Put a string in straight quotes (").';
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{Z}]/u.test(character)
    ? `The invisible character ${name} cannot stand in code. Delete it.`
    : `The character ${character} (${name}) can stand only in a string or a comment.`;
}

/** A token as a message names it. */
export function describe(token: Token, source: string): string {
  if (token.type === 'end') return 'the end of the block';
  const text = source.slice(token.start, token.end);
  const short = text.length > 30 ? `${text.slice(0, 30)}…` : text;
  return token.type === 'text' ? `the text ${short}` : `"${short}"`;
}

const proseAdvice = 'If this is English, write it as pseudocode, or as a comment after #.';

/** The likely fix when `token` cannot follow `previous` on its line. */
export function adviceOn(previous: Token, token: Token, bracketed: boolean): string | undefined {
  if (token.key === '=') return `To compare, write ==.${bracketed ? ' To name a value, write name: value.' : ''}`;
  if (token.type !== 'word' || previous.type === 'symbol') return undefined;
  if (previous.key === 'new') return 'Leave out "new": call the type by its name.';
  if (previous.first && /^assert$/i.test(previous.key) && previous.key !== 'ASSERT') return 'Write ASSERT in capitals.';
  return proseAdvice;
}
