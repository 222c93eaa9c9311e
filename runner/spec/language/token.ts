export interface Token {
  /** `text` is a string, a URL or a header's value, or a piece of one. Nothing follows `invalid` but `end`. */
  type: 'word' | 'symbol' | 'number' | 'duration' | 'text' | 'regex' | 'placeholder' | 'invalid' | 'end';
  /** What the parser matches: a symbol, or a word (in capitals if it is a keyword). Empty for other types. */
  key: string;
  /** A word as written, decoded text, a number, milliseconds, or what is wrong with an `invalid` token. */
  value: string | number;
  start: number;
  end: number;
  line: number;
  column: number;
  /** The width of the indentation of the token's line. */
  indent: number;
  /** Whether it is the first token of its line. */
  first: boolean;
  /** The deepest indentation of the comment lines just above a first token, else -1. */
  commentIndent: number;
  /** For an opening bracket, the index of the token that closes it, else -1. */
  partner: number;
  /** For `text`, whether an interpolated expression follows, and then more text. */
  interpolates: boolean;
}

const alsoInLowerCase =
  'if else for while break continue return throw try catch function await and or not in is contains matches starts ends with does ' +
  'assert elif raise def async equals has between where exists instanceof';

const keys = new Map(alsoInLowerCase.split(' ').map((word) => [word, word.toUpperCase()]));

export function keyOf(word: string): string {
  return keys.get(word) ?? word;
}

export function isCloser({ key }: Token): boolean {
  return key === ')' || key === ']' || key === '}';
}
