import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LineCounter, type Node, parseDocument } from 'yaml';
import { z } from 'zod';
import { isObject } from '../../../network/index.js';
import { didYouMean, packageRoot, readText, UsageError } from '../../../support/index.js';
import { subjects, type Term, terms } from '../terms/index.js';
import { areas, clientOf, type Invariant, operators } from './types.js';

const patterns = z.record(z.string(), z.json());

const fileSchema = z.strictObject({
  version: z.literal(1),
  area: z.enum(areas),
  // A place for YAML anchors.
  sets: z.record(z.string(), z.json()).optional(),
  invariants: z.array(
    z.strictObject({
      id: z.string().regex(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/, 'must be lower-case words joined by hyphens'),
      clauses: z.array(z.string().regex(/^[A-Z]+\d+[a-z0-9]*$/, 'must be a spec point, such as RTN12d')).min(1),
      says: z.string().trim().min(1),
      for: z.enum(subjects).default('client'),
      when: patterns.default({}),
      unless: z.array(patterns.refine((all) => Object.keys(all).length > 0, 'must have a condition')).default([]),
      then: patterns.refine((all) => Object.keys(all).length > 0, 'must expect something'),
      by: z.array(z.string()).default([]),
      survivable: z.boolean().default(false),
    }),
  ),
});

const isTerm = (pattern: unknown): pattern is string => typeof pattern === 'string' && pattern.startsWith('$');

/** A slip would leave an invariant that never applies, or always holds, so every word is checked. */
function* slips(invariant: Invariant): Generator<string> {
  const known = terms[clientOf(invariant)];
  function* named(name: string): Generator<string, Term | undefined> {
    const term = known.get(name);
    if (!term) yield `there is no term "${name}".${didYouMean(name, known.keys())}`;
    else if (term.of && !term.of.includes(invariant.for)) yield `"${name}" needs "for: ${term.of[0]}".`;
    return term;
  }
  function* inPattern(name: string, term: Term, pattern: unknown, inner = false): Generator<string> {
    if (isTerm(pattern)) yield* named(pattern.slice(1));
    else if (Array.isArray(pattern)) {
      if (pattern.length === 0 && !term.list) yield `"${name}" has an empty choice of values.`;
      for (const item of pattern) yield* inPattern(name, term, item, true);
    } else if (isObject(pattern)) {
      if (Object.keys(pattern).length === 0) yield `"${name}" has no operator.`;
      for (const [operator, operand] of Object.entries(pattern)) {
        if (!(operators as readonly string[]).includes(operator))
          yield `there is no operator "${operator}".${didYouMean(operator, operators)}`;
        else if (/^(includes|within|anyOrder)/.test(operator) && !term.list)
          yield `"${name}" is not a list, so it cannot take ${operator}.`;
        const takesList = ['oneOf', 'includesAny', 'within', 'anyOrder'].includes(operator);
        if (takesList && !Array.isArray(operand) && !isTerm(operand)) yield `${operator} takes a list.`;
        yield* inPattern(name, term, operand, operator !== 'not');
      }
    } else if (term.list && !inner) yield `"${name}" is a list, so it cannot be ${JSON.stringify(pattern)}.`;
    else if (term.values && !term.values.includes(pattern as string)) {
      yield `"${name}" cannot be ${JSON.stringify(pattern)}.${didYouMean(String(pattern), term.values.map(String))}`;
    } else if (term.count && typeof pattern !== 'number')
      yield `"${name}" is a number, so it cannot be ${JSON.stringify(pattern)}.`;
  }
  for (const part of [invariant.when, ...invariant.unless, invariant.then]) {
    for (const [name, pattern] of Object.entries(part)) {
      const term = yield* named(name);
      if (term) yield* inPattern(name, term, pattern);
      if (term && !term.code && part === invariant.then)
        yield `"${name}" is a fact of the walk. "then" takes what the SDK did.`;
    }
  }
  for (const name of invariant.by) yield* named(name);
}

export function parseInvariants(text: string, file: string): Invariant[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true });
  const lineOf = (path: PropertyKey[]): number => {
    const node = document.getIn(path, true) as Node | undefined;
    return node?.range ? lineCounter.linePos(node.range[0]).line : path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  const refuse = (line: number, problem: string): never => {
    throw new UsageError('BAD_INVARIANT', `${file}:${line}: ${problem}`);
  };
  const [fault] = document.errors;
  if (fault) refuse(fault.linePos?.[0].line ?? 1, fault.message.split('\n')[0]!);
  let content: unknown;
  try {
    content = document.toJS({ maxAliasCount: 10_000 });
  } catch (error) {
    refuse(1, (error as Error).message);
  }
  const { data, error } = fileSchema.safeParse(content);
  if (error)
    return refuse(
      lineOf(error.issues[0]!.path),
      [error.issues[0]!.path.join('.'), error.issues[0]!.message].filter(Boolean).join(': '),
    );
  return data.invariants.map((entry, index) => {
    const invariant = { ...entry, area: data.area, file, line: lineOf(['invariants', index]) };
    for (const slip of slips(invariant)) refuse(invariant.line, `${invariant.id}: ${slip}`);
    return invariant;
  });
}

const folder = 'specs/invariants';

export function loadInvariants(): Invariant[] {
  const files = readdirSync(join(packageRoot, folder)).filter((name) => /\.ya?ml$/i.test(name));
  const all = files
    .sort()
    .flatMap((name) => parseInvariants(readText(join(packageRoot, folder, name)), `${folder}/${name}`));
  const twice = all.find(({ id }, index) => all.findIndex((other) => other.id === id) < index);
  if (twice)
    throw new UsageError('BAD_INVARIANT', `${twice.file}:${twice.line}: another invariant is named ${twice.id}.`);
  return all;
}
