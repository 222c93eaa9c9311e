import type { Token } from './token.js';

/** Why a character cannot stand in code. */
export function strayCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  if (/[“”„‘’«»]/.test(character)) {
    return `${character} is a curly quote, as a word processor writes. Use a straight quote (" or ').`;
  }
  if (/[–—−]/.test(character)) return `${character} is a typographic dash. Use a hyphen (-), or # to start a comment.`;
  if (/[→⇒]/.test(character)) return `${character} is a typographic arrow. Write a function with =>.`;
  if (/[≈~]/.test(character)) return `Say how near, as in: x IS WITHIN 5 OF y. To match a pattern, write MATCHES.`;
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

/** Words that have no one meaning here, and what to write in their place. */
const standard = new Map(
  Object.entries({
    'SHOULD MUST CHECK ENSURE CONFIRM REQUIRE': 'Write a check as: ASSERT a == b.',
    'LIKE ILIKE': 'Write MATCHES with a regular expression, or CONTAINS, STARTS WITH or ENDS WITH.',
    'APPROXIMATELY ABOUT ROUGHLY': 'Say how near, as in: x IS WITHIN 5 OF y.',
    'EVENTUALLY BECOMES': 'Write a wait as: AWAIT UNTIL test.',
    'EXACTLY ONLY': 'Compare with ==: and add (in any order) if the order is free.',
    'SELECT ORDER GROUP': 'Write [x.field FOR x IN list IF test], and sort with sorted(list, key: x => x.field).',
    'STEP BY': 'Write range(from, to, step), which leaves out its end.',
    'PARALLEL CONCURRENTLY SPAWN': 'Start each call without AWAIT, keep its future, and then AWAIT_ALL [a, b].',
    'SKIP SKIP_IF': 'A spec cannot skip itself. Put the steps that do not always apply under IF.',
    'WITH HAVING': 'To check a field, give it a line of its own, as in: ASSERT error.code == 40000.',
    TYPEOF: 'Write x IS String.',
    'START WITHOUT': 'A call with no AWAIT starts, and gives its future.',
    CLASS: 'Write a map of functions, as in: { decode: (a, b) => … }.',
  }).flatMap(([words, advice]) => words.split(' ').map((word) => [word, advice])),
);

/** The likely fix when `token` cannot follow `previous` on its line. */
export function adviceOn(previous: Token, token: Token, bracketed: boolean): string | undefined {
  if (token.key === '=') return `To compare, write ==.${bracketed ? ' To name a value, write name: value.' : ''}`;
  if (token.key === '[' && previous.key === 'EXACTLY') return standard.get(previous.key);
  if (token.type !== 'word' || previous.type === 'symbol') return undefined;
  if (previous.first && /^assert$/i.test(previous.key) && previous.key !== 'ASSERT') return 'Write ASSERT in capitals.';
  return [previous, token].map(({ key }) => standard.get(key.toUpperCase())).find(Boolean) ?? proseAdvice;
}
