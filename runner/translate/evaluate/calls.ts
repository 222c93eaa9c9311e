import type { NodeOf } from '../../spec/index.js';
import { apply } from '../builtins/apply.js';
import { specError } from '../stop.js';
import { type Task } from '../task.js';
import { Callable, Dict, type Arguments, type Value } from '../values/value.js';
import { atHand, evaluate } from './expressions.js';
import { memberOf } from '../builtins/members.js';
import { resultUnused } from './result-unused.js';
import { calledOnMaps } from '../builtins/library/maps.js';
import { shapeMember } from '../values/native.js';
import { spreadInto } from './spread.js';
import type { Scope } from './scope.js';
import { execute } from './statements.js';

const deepestCalls = 100;

interface Closure {
  scope: Scope;
  node: NodeOf<'lambda'>;
  name: string;
  /** Calls that are waiting count too, and no spec has many in flight. */
  depth: number;
}

function* callClosure(self: Closure, { positional, named }: Arguments): Task<Value> {
  const { scope, node, name } = self;
  const local = scope.function();
  for (const given of named.keys()) {
    if (!node.parameters.some((parameter) => parameter.name === given))
      throw specError(`${name} has no parameter named ${given}`);
  }
  let next = 0;
  for (const { name: parameter, fallback } of node.parameters) {
    const given = named.has(parameter) ? named.get(parameter) : positional[next++];
    local.declare(parameter, given === undefined && fallback ? yield* evaluate(local, fallback) : (given ?? null));
  }
  if (++self.depth > deepestCalls) throw specError(`${name} calls itself more than ${deepestCalls} deep`);
  try {
    const jump = yield* execute(local, node.body);
    return jump?.kind === 'return' ? jump.value : null;
  } finally {
    self.depth--;
  }
}

// A generator function made here, one for each closure, would be several times dearer than this arrow.
export function closure(scope: Scope, node: NodeOf<'lambda'>, name = 'anonymous'): Callable {
  const self = { scope, node, name, depth: 0 };
  return new Callable(name, (args) => callClosure(self, args), node.parameters.length);
}

function* method(scope: Scope, { object, name }: NodeOf<'member'>): Task<Value> {
  const holder = atHand(scope, object) ?? (yield* evaluate(scope, object));
  const member = yield* memberOf(scope.run, holder, name);
  const lacking = member === null && holder instanceof Dict && holder.type === undefined && !holder.has(name);
  const ofMaps = lacking && shapeMember(calledOnMaps, { run: scope.run, self: holder }, name);
  if (ofMaps instanceof Callable) return ofMaps;
  if (lacking) throw specError(`${name} is not a function of a map`);
  return member;
}

export function* evaluateCall(scope: Scope, { callee, args: nodes, span }: NodeOf<'call'>): Task<Value> {
  const target = callee.kind === 'member' ? yield* method(scope, callee) : yield* evaluate(scope, callee, true);
  // `result.items()` is how some specs write a property.
  const property = callee.kind === 'member' && nodes.length === 0 && !(target instanceof Callable);
  if (property) return target;
  const args: Arguments = { positional: [], named: new Map(), resultUnused: resultUnused(scope.run.statement, span) };
  for (const { name, value: node, spread } of nodes) {
    const value = atHand(scope, node) ?? (yield* evaluate(scope, node));
    if (spread) spreadInto(args, value);
    else if (name === undefined) args.positional.push(value);
    else args.named.set(name, value);
  }
  return yield* apply(scope.run, target, args);
}
