import type { CodeBlock } from '../types.js';
import { blockLengthLimit } from './limits.js';
import { parseBlock, parseRange } from './parse-block.js';
import { ParseError } from './parse-error.js';
import type { Statement } from './syntax.js';

/** A top-level statement that does not parse, with what it would have defined, as far as its first line shows. */
export interface Unparsed {
  error: ParseError;
  name?: string;
  kind: 'function' | 'constant' | 'hook' | 'other';
}

export interface SharedCode {
  statements: Statement[];
  unparsed: Unparsed[];
}

const goesOn = /^(?:[)\]}{.|&+?:]|(?:ELSE|ELIF|ELSEIF|ELSE_IF|END\w*|CATCH|EXCEPT|FINALLY|AND|OR|WITH)\b)/i;
const openers: [Unparsed['kind'], RegExp][] = [
  ['hook', /^(?:BEFORE|AFTER)(?:_\w+)?\b()/],
  ['function', /^(?:async +)?(?:function|def|procedure|helper) +(\w+)/i],
  ['function', /^(\w+)\([^]*?\)[^\n()]*(?::|=>)/],
  ['constant', /^(?:(?:let|var|const|final) +)?(\w+) *(?::[^=\n]+)?=(?!=)/i],
];

/** The offsets at which the top-level statements start, by their layout alone. */
function starts(text: string): number[] {
  const lines = [...text.matchAll(/^([ \t]*)(?!#|\/\/)(\S.*)/gm)];
  const margin = lines[0]?.[1]?.length ?? 0;
  const tops = lines.filter(([, indent = '', code = '']) => indent.length <= margin && !goesOn.test(code));
  return [0, ...tops.filter((line) => line !== lines[0]).map(({ index }) => index)];
}

function attempt(parse: () => Statement[]): Statement[] | ParseError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

/** Reads a block outside the tests. A line that does not parse costs only the top-level statement that holds it. */
export function parseShared(block: CodeBlock): SharedCode {
  const whole = attempt(() => parseBlock(block));
  if (!(whole instanceof ParseError)) return { statements: whole, unparsed: [] };
  const code: SharedCode = { statements: [], unparsed: [] };
  const offsets = block.text.length > blockLengthLimit ? [0] : starts(block.text);
  let above: { text: string; count: number } | undefined;
  offsets.forEach((from, index) => {
    const to = offsets[index + 1] ?? block.text.length;
    const text = block.text.slice(from, to);
    const parsed = offsets.length === 1 ? whole : attempt(() => parseRange(block, from, to));
    if (!(parsed instanceof ParseError)) {
      code.statements.push(...parsed);
      above = { text, count: parsed.length };
      return;
    }
    let owner = ownerOf(text);
    // A stray line that touches the statement above, or has more of a body under it, may be part of that one.
    if (owner.kind === 'other' && above && (!/\n\s*\n$/.test(above.text) || /\n[ \t]+\S/.test(text))) {
      const outer = ownerOf(above.text);
      if (outer.kind === 'function' || outer.kind === 'hook' || /\n\s*[.+|&]/.test(text)) {
        code.statements.length -= above.count;
        owner = outer;
      }
    }
    code.unparsed.push({ error: parsed, ...owner });
    above = undefined;
  });
  return code;
}

function ownerOf(text: string): Omit<Unparsed, 'error'> {
  const code = text.replace(/^[ \t]*(?:#|\/\/).*/gm, '').trimStart();
  for (const [kind, pattern] of openers) {
    const name = pattern.exec(code)?.[1];
    if (name !== undefined) return { kind, ...(name && { name }) };
  }
  return { kind: /^\s*(?:BEFORE|AFTER)\b/m.test(code) ? 'hook' : 'other' };
}
