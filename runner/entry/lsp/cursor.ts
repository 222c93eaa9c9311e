import { type Position, Range } from 'vscode-languageserver';
import {
  ParseError,
  prepare,
  useVocabulary,
  type Argument,
  type CodeBlock,
  type Expression,
} from '../../spec/index.js';
import { assemble, Code, type Type } from '../../translate/index.js';
import type { Workspace } from './workspace.js';

/** The word at a position, and the rest of its document. */
export interface Cursor {
  uri: string;
  lines: string[];
  range: Range;
  word: string;
  /** The line up to the word. */
  before: string;
  after: string;
  /** Whether it is in a fenced block, and not in a comment. */
  inCode: boolean;
}

export function cursorAt(uri: string, text: string, { line, character }: Position): Cursor {
  const lines = text.split(/\r\n?|\n/);
  const own = lines[line] ?? '';
  const head = /(?:CHA-)?\w{0,100}$/.exec(own.slice(Math.max(0, character - 104), character))?.[0] ?? '';
  const tail = /^\w*/.exec(own.slice(character))?.[0] ?? '';
  const [start, end] = [character - head.length, character + tail.length];
  const before = own.slice(0, start);
  const fenced = [...prepare(lines.join('\n')).code].some(
    ([fence, code]) => fence <= line && line < fence + code.split('\n').length,
  );
  const inCode = fenced && !/#|\/\//.test(before.replace(/"(?:[^"\\]|\\.)*"/g, ''));
  return {
    uri,
    lines,
    range: Range.create(line, start, line, end),
    word: head + tail,
    before,
    after: own.slice(end),
    inCode,
  };
}

const marker = 'uts_cursor';

/** What the word at the cursor would name: a member of `type`, or a field in a call that makes one. */
export interface Owner {
  type: NonNullable<Type>;
  field: boolean;
}

/** Code that is being typed seldom parses, so the line is tried with each likely ending until it does. */
export async function ownerAt(workspace: Workspace, cursor: Cursor): Promise<Owner | undefined> {
  const draft = cursor.inCode ? await workspace.draft(cursor.uri) : undefined;
  const line = cursor.range.start.line + 1;
  const holds = ({ line: first, text }: CodeBlock): boolean => first <= line && line < first + text.split('\n').length;
  const spec = draft?.spec;
  const test = spec?.tests.find(({ blocks }) => blocks.some(holds));
  const block = test?.blocks.find(holds);
  if (!spec || !test || !block) return undefined;

  useVocabulary(spec.vocabulary);
  const lines = block.text.split('\n');
  const margin = (cursor.lines[line - 1] ?? '').trimEnd().length - (lines[line - block.line] ?? '').length;
  for (const text of mendings(cursor.before.slice(cursor.before.trim() ? margin : 0), cursor.after)) {
    const mended = { ...block, text: lines.with(line - block.line, text).join('\n') };
    const blocks = [...test.blocks.slice(0, test.blocks.indexOf(block)), mended];
    try {
      return markedOwner(
        new Code(assemble({ blocks, tables: test.tables, shared: spec.shared }, spec.helpers, () => {})),
      );
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    }
  }
  return undefined;
}

function mendings(before: string, after: string): string[] {
  const word = before.endsWith('.') || /^\s*:/.test(after) ? marker : `${marker}: null`;
  const indent = /^\s*/.exec(before)?.[0] ?? '';
  const open: string[] = [];
  for (const character of before.replace(/"(?:[^"\\]|\\.)*"/g, '')) {
    if ('([{'.includes(character)) open.unshift(')]}'.charAt('([{'.indexOf(character)));
    else if (')]}'.includes(character)) open.shift();
  }
  const [kept, closed] = [before + word + after, before + word + open.join('')];
  const called = `${before}${word}()${open.join('')}`;
  return [kept, `${kept},`, closed, called, `${closed}:\n${indent}  PASS`];
}

function markedOwner(code: Code): Owner | undefined {
  const object: Expression | undefined = code.all('member').find(({ name }) => name === marker)?.object;
  const isMarked = ({ name }: Argument): boolean => name === marker;
  const call = code.all('call').find(({ args }) => args.some(isMarked));
  const type = object ? code.types.typeOf(object) : call && code.types.constructed(call);
  return type && { type, field: !object };
}
