import { apiType, enums, type Expression, sourceOf, walk } from '../../spec/index.js';
import type { Code } from './code.js';
import { alternatives, is } from './type-refs.js';
import type { Fault } from './unknown-names.js';

const takePredicates = ['filter', 'where', 'find', 'firstWhere', 'count', 'any', 'some', 'all', 'every', 'none'];

/** What the functions that are given to a list's `filter`, `any` and the like return. */
function predicateResults(code: Code): Expression[] {
  const results: Expression[] = [];
  for (const { callee, args } of code.calls(...takePredicates)) {
    const predicate = args[0] && code.resolve(args[0].value);
    if (predicate?.kind !== 'lambda' || callee.kind !== 'member' || !is(code.types.typeOf(callee.object), 'List'))
      continue;
    walk(predicate.body, (node) => {
      if (node.kind === 'return' && node.value) results.push(node.value);
      return node.kind !== 'lambda';
    });
  }
  return results;
}

/** The parts of a condition that each have to be true or false. Numbers and members under AND may be flags. */
function partsOf(node: Expression, mayBeFlags = false): { at: Expression; mayBeFlags: boolean }[] {
  if (node.kind !== 'logical') return [{ at: node, mayBeFlags }];
  return [node.left, node.right].flatMap((side) => partsOf(side, mayBeFlags || node.operator === 'and'));
}

/**
 * A property of the SDK that is declared as something else, where true or false is needed. If this were left to the run,
 * an SDK that rightly leaves the property unset would get the blame.
 */
export function* nonConditions(code: Code): Iterable<Fault> {
  const conditions = [
    ...(['assert', 'if', 'while', 'conditional', 'query'] as const).flatMap((kind) =>
      code.all(kind).map(({ condition }) => condition),
    ),
    ...code.all('not').map(({ operand }) => operand),
    ...predicateResults(code),
  ];
  for (const { at, mayBeFlags } of conditions.flatMap((condition) => partsOf(condition))) {
    const source = code.resolve(at);
    if (source.kind !== 'member' || !apiType(code.types.typeOf(source.object)?.name ?? '')) continue;
    const names = alternatives(code.types.typeOf(source)).map(({ name }) => name);
    const isOther = (name: string): boolean =>
      enums.has(name) || name === 'Number'
        ? !mayBeFlags
        : ['String', 'Time', 'Duration', 'List'].includes(name) || apiType(name) !== undefined;
    if (names.length > 0 && names.every(isOther))
      yield {
        at,
        message: `${sourceOf(at)} has the type ${names.join(' or ')}, and a condition has to be true or false`,
      };
  }
}
