import { type CodeBlock, type ParseError, sourceOf, type Span, type Statement, walk } from '../spec/index.js';
import type { Failure, Status } from '../results/index.js';
import type { Program } from './program.js';
import type { Stop } from './stop.js';

/** A broken harness hides everything, a broken spec hides the SDK, and a failure outweighs a row that cannot apply. */
const gravity: Status[] = ['error', 'spec-error', 'fail', 'unsupported'];
const longestExcerpt = 1000;

export function worst<Item extends { status: Status }>(items: Item[]): Item | undefined {
  for (const status of gravity) {
    const item = items.find((candidate) => candidate.status === status);
    if (item) return item;
  }
  return undefined;
}

/** A statement on one line, without its comments; one with a block is known by its head. */
function checkText(statement: Statement): string {
  const source = sourceOf(statement);
  const head = 'body' in statement || statement.kind === 'if' ? (source.split('\n')[0] ?? '') : source;
  const code = head.replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|(?:#|\/\/).*/g, '$1');
  return code.replace(/\s+/g, ' ').trim().slice(0, 200);
}

function occurrence(statement: Statement, program: Program): number {
  const text = checkText(statement);
  const alike: Statement[] = [];
  walk(program.body, (node) => {
    if (node.kind === statement.kind && checkText(node as Statement) === text) alike.push(node as Statement);
  });
  return alike.indexOf(statement) + 1;
}

function numbered(block: CodeBlock): NonNullable<Failure['excerpt']> {
  return block.text.split('\n').map((text, index) => ({ line: block.lineMap?.[index] ?? block.line + index, text }));
}

function excerpt({ block, start }: Span): Failure['excerpt'] {
  const at = block.text.slice(0, start).split('\n').length - 1;
  return numbered(block).slice(Math.max(0, at - 2), at + 1);
}

/** Where the code of `blocks` does not parse. Lines that an erratum wrote may share a number, and are then not shown. */
export function parseFailure({ message, file, line, column }: ParseError, blocks: CodeBlock[]): Failure {
  const lines = blocks
    .filter((block) => block.file === file)
    .flatMap(numbered)
    .filter((each) => each.line === line && each.text.length <= longestExcerpt);
  return { message, file, line, column, ...(lines.length === 1 && { endColumn: column + 1, excerpt: lines }) };
}

/** Where a test stopped, if it was at some place in the Markdown. */
export function failureOf(stop: Stop, program: Program): Failure | undefined {
  const { statement } = stop;
  const span = stop.span ?? statement?.span;
  if (!span) return undefined;
  const lines = excerpt(span);
  const nth = statement ? occurrence(statement, program) : 0;
  return {
    message: stop.message,
    file: span.block.file,
    line: span.line,
    column: span.column,
    endColumn: span.endLine === span.line ? span.endColumn : (lines?.at(-1)?.text.length ?? span.column) + 1,
    ...stop.compared,
    ...(statement && { check: checkText(statement) }),
    ...(nth > 1 && { occurrence: nth }),
    excerpt: lines,
  };
}
