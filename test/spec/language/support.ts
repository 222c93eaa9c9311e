import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ParseError, parseBlock } from '../../../runner/spec/language/index.js';
import { packageRoot } from '../../../runner/support/package.js';

export const separator = '---\n';

export const blockOf = (text, more = {}) => ({ file: 'spec.md', line: 1, heading: 'Steps', text, ...more });

export const parse = (text, more = {}) => parseBlock(blockOf(text, more));

/** The `ParseError` that `text` gets, if any. Any other error is thrown. */
export function refusalOf(text, more = {}) {
  try {
    parse(text, more);
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

/** The `.pseudo` files of a folder of fixtures/language, each split into its cases. */
export function fixtures(folder) {
  const root = join(packageRoot, 'fixtures', 'language', folder);
  return readdirSync(root)
    .filter((name) => name.endsWith('.pseudo'))
    .map((name) => ({ name, path: join(root, name), cases: readFileSync(join(root, name), 'utf8').split(separator) }));
}

/** A tree without its spans, as nested `(kind field=value …)`. */
export function print(value, indent = '') {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value.kind === 'name') return value.name;
  if (value.kind === 'literal') return print(value.value);
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? '[]' : '()';
  const { kind, ...fields } = value;
  const parts = Array.isArray(value)
    ? value.map((item) => print(item, inner))
    : Object.entries(fields)
        .filter(([field]) => field !== 'span')
        .map(([field, each]) => `${field}=${print(each, inner)}`);
  const head = kind ? [kind] : [];
  const flat = [...head, ...parts].join(' ');
  if (indent.length + flat.length <= 110 && !flat.includes('\n')) return open + flat + close;
  return open + head.join('') + parts.map((part) => `\n${inner}${part}`).join('') + close;
}
