import picomatch from 'picomatch';
import { isNode, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { UsageError } from '../../support/index.js';
import { literalAnchor } from './anchor.js';
import { compileEdit } from './compile-edit.js';
import { type Entry, entrySchema, fileSchema, isGlob } from './schema.js';
import type { Action, Erratum, IdSet } from './types.js';

/** Checks an errata file and compiles it to plain data, which needs no library to apply. */
export function parseErrata(text: string, file: string): Erratum[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const refuse = (line: number, problem: string): UsageError =>
    new UsageError('BAD_ERRATA', `${file}:${line}: ${problem}`);
  const [syntax] = [...document.errors, ...document.warnings];
  if (syntax) throw refuse(lineCounter.linePos(syntax.pos[0]).line, syntax.message);

  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    throw refuse(1, (error as Error).message);
  }
  const whole = fileSchema.safeParse(data, { reportInput: true });
  if (!whole.success) throw refuse(1, describe(whole.error));

  return whole.data.errata.map((raw, index) => {
    const node = document.getIn(['errata', index], true);
    const { line } = lineCounter.linePos(isNode(node) ? (node.range?.[0] ?? 0) : 0);
    const entry = entrySchema.safeParse(raw, { reportInput: true });
    if (entry.success) return compile(entry.data, file, line);
    const name = (raw as { name?: unknown } | null)?.name;
    throw refuse(line, `erratum ${typeof name === 'string' ? `"${name}"` : index + 1}: ${describe(entry.error)}`);
  });
}

function describe({ issues }: z.ZodError): string {
  const problems = issues.map((issue) => {
    const path = issue.path.map((key) => (typeof key === 'number' ? `#${key + 1}` : String(key))).join(' ');
    const missing = issue.code === 'invalid_type' && issue.input === undefined;
    return missing ? `${path} is missing` : [path, issue.message].filter(Boolean).join(': ');
  });
  return `${problems.join('; ')}. See docs/reference/errata.md.`;
}

function compile(entry: Entry, file: string, line: number): Erratum {
  return {
    name: entry.name,
    reason: entry.reason.trim().replace(/\s+/g, ' '),
    clause: entry.clause.join(', ').trim().replace(/\s+/g, ' '),
    file,
    line,
    tests: idSet(entry.tests),
    files: (entry.files ?? []).map(globSource),
    except: idSet(entry.except),
    when: (entry.when ?? []).map(literalAnchor),
    unless: (entry.unless ?? []).map(literalAnchor),
    digest: entry.digest,
    action: actionOf(entry),
  };
}

function actionOf(entry: Entry): Action {
  if (entry.edits) return { kind: 'edit', target: entry.in ?? 'test', edits: entry.edits.map(compileEdit) };
  if (entry.pseudocode) return { kind: 'pseudocode', text: entry.pseudocode.trimEnd() };
  if (entry.helper) return { kind: 'helper', text: entry.helper.trimEnd() };
  if (!entry.runs) return { kind: 'spec-error' };
  const pointers = entry.runs.map(({ file, tests, except, edits }) => {
    return { file, tests: tests && idSet(tests), except: idSet(except), edits: edits.map(compileEdit) };
  });
  return { kind: 'runs', pointers };
}

function idSet(names: string[] = []): IdSet {
  return { ids: [...new Set(names.filter((name) => !isGlob(name)))], globs: names.filter(isGlob).map(globSource) };
}

const globSource = (glob: string): string => picomatch.makeRe(glob, { nonegate: true }).source;
