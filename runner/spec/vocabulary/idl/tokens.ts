import { pointsIn } from '../../spec-points.js';

/** A line of an IDL, split at its comment. */
export interface IdlLine {
  line: number;
  indent: number;
  code: string;
  comment: string;
}

export class IdlError extends Error {}

const token = /"[^"]*"|'[^']*'|[A-Za-z_]\w*(?:(?:::|\.(?=[A-Z]))\w+)*|\d[\w.]*|=>|->|\.\.\.|\S/g;
const deepest = 40;

export const clausesOf = (comment: string): string[] => [
  ...new Set([...pointsIn(comment), ...(comment.match(/\b[A-Z]+\d*\*/g) ?? [])]),
];

/** The tokens of one declaration, which may span lines. */
export class Tokens {
  readonly #tokens: { text: string; from: IdlLine }[];
  #at = 0;
  #depth = 0;

  /** `generics` are the type parameters of the declaration's class. */
  constructor(
    lines: IdlLine[],
    readonly generics: string[],
  ) {
    this.#tokens = lines.flatMap((from) =>
      (from.code.replaceAll('api-default', 'default').match(token) ?? []).map((text) => ({ text, from })),
    );
  }

  /** The line of the token that was taken last. */
  get line(): IdlLine | undefined {
    return this.#tokens[this.#at - 1]?.from;
  }

  /** Empty past the end. */
  peek(ahead = 0): string {
    return this.#tokens[this.#at + ahead]?.text ?? '';
  }

  atWord(ahead = 0): boolean {
    return /^[A-Za-z_]/.test(this.peek(ahead));
  }

  next(): string {
    return this.#tokens[this.#at++]?.text ?? '';
  }

  take(...texts: string[]): boolean {
    const found = texts.includes(this.peek());
    if (found) this.#at++;
    return found;
  }

  expect(text: string): void {
    if (!this.take(text)) this.refuse(text === '' ? 'the end of the declaration' : `"${text}"`);
  }

  word(what: string): string {
    return this.atWord() ? this.next() : this.refuse(what);
  }

  /** Items with commas between them, up to and including `closer`. */
  separated<T>(closer: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closer)) {
      items.push(this.nested(read));
      if (!this.take(',') && this.peek() !== closer) this.refuse(`"," or "${closer}"`);
    }
    return items;
  }

  /** Reads something one level deeper. */
  nested<T>(read: () => T): T {
    if (++this.#depth > deepest) throw new IdlError('It nests too deeply.');
    const result = read();
    this.#depth--;
    return result;
  }

  refuse(wanted: string): never {
    throw new IdlError(`Expected ${wanted}, but found ${this.peek() ? `"${this.peek()}"` : 'its end'}.`);
  }
}
