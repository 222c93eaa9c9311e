import { createHash } from 'node:crypto';
import ts from 'typescript';
import { recorderName } from './recorder.js';

/** The condition of one `if` in a bundle. */
export interface Condition {
  /** Its place among the bundle's conditions. */
  id: number;
  /** The SDK's source file that it was built from. */
  module: string;
  /** The nearest named function around it. */
  within: string;
  /** Its line in the bundle. */
  line: number;
  text: string;
  start: number;
  end: number;
}

/** Client, transport and message code. Changing this makes scores incomparable with earlier ones. */
const population = /^src\/common\/lib\/(client|transport|types)\//;

/** The population, in the bundle's order. The bundler opens each source file's code with a comment that names it. */
export function findConditions(bundle: string): Condition[] {
  const file = ts.createSourceFile('bundle.js', bundle, ts.ScriptTarget.Latest, true, ts.ScriptKind.JS);
  const banners = [...bundle.matchAll(/^\/\/ ((?:src|node_modules)\/\S+)$/gm)];
  const conditions: Condition[] = [];

  function visit(node: ts.Node): void {
    if (ts.isIfStatement(node)) {
      const start = node.expression.getStart();
      const module = banners.findLast(({ index }) => index < start)?.[1] ?? '';
      if (population.test(module)) {
        conditions.push({
          id: conditions.length,
          module,
          within: enclosingName(node),
          line: file.getLineAndCharacterOfPosition(start).line + 1,
          text: node.expression.getText().replace(/\s+/g, ' '),
          start,
          end: node.expression.end,
        });
      }
    }
    ts.forEachChild(node, visit);
  }

  visit(file);
  return conditions;
}

function enclosingName(node: ts.Node): string {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (ts.isConstructorDeclaration(outer)) return 'constructor';
    if (ts.isFunctionLike(outer) && outer.name) return outer.name.getText();
  }
  return 'top level';
}

/** The `size` conditions whose hash with the seed is least, so a larger sample contains a smaller one. */
export function sample(conditions: Condition[], size: number, seed: number): Condition[] {
  return conditions
    .map((condition) => ({ condition, rank: createHash('sha256').update(`${seed}:${condition.id}`).digest() }))
    .sort((a, b) => a.rank.compare(b.rank))
    .slice(0, size)
    .map(({ condition }) => condition)
    .sort((a, b) => a.id - b.id);
}

/** The condition is still evaluated, so the mutant differs from the original only where it would have held. */
export function forceFalse(bundle: string, condition: Condition): string {
  return conjoin(bundle, [condition], () => 'false');
}

/** A bundle that behaves as the original does, and reports each of `conditions` when it holds. */
export function recordWhenTrue(bundle: string, conditions: Condition[]): string {
  return conjoin(bundle, conditions, ({ id }) => `(${recorderName}(${id}), true)`);
}

/** Works by insertion, because a condition can contain a function with conditions of its own. */
function conjoin(bundle: string, conditions: Condition[], operand: (condition: Condition) => string): string {
  const insertions = conditions
    .flatMap((condition) => [
      { at: condition.start, text: '(' },
      { at: condition.end, text: `) && ${operand(condition)}` },
    ])
    .sort((a, b) => a.at - b.at);
  const pieces = insertions.map(({ at, text }, place) => bundle.slice(insertions[place - 1]?.at ?? 0, at) + text);
  return pieces.join('') + bundle.slice(insertions.at(-1)?.at ?? 0);
}
