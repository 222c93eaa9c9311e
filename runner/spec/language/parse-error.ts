/** Pseudocode that cannot be read. `line` is the line in the Markdown file, and `column` counts from 1. */
export class ParseError extends Error {
  override readonly name = 'ParseError';

  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(message);
  }
}
