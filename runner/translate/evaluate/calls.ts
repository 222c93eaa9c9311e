import type { NodeOf } from '../../spec/index.js';
import { apply } from '../builtins/apply.js';
import { TypeValue } from '../bridge/type-value.js';
import { joined, type Origin } from '../provenance.js';
import { specError } from '../stop.js';
import { type Task } from '../task.js';
import { Callable, Dict, type Arguments, type Value } from '../values/value.js';
import { influence } from './influence.js';
import { evaluate } from './expressions.js';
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

/** The origin of each argument that the spec wrote, by its name or position. */
const origins = new WeakMap<Arguments, Map<string | number, Origin>>();

function* callClosure(self: Closure, args: Arguments): Task<Value> {
  const { scope, node, name } = self;
  const { positional, named } = args;
  const written = origins.get(args);
  const local = scope.function();
  for (const given of named.keys()) {
    if (!node.parameters.some((parameter) => parameter.name === given))
      throw specError(`${name} has no parameter named ${given}`);
  }
  if (written && positional.length + named.size > node.parameters.length)
    throw specError(`${name} takes at most ${node.parameters.length} arguments`);
  let next = 0;
  for (const { name: parameter, fallback } of node.parameters) {
    const origin = written ? written.get(named.has(parameter) ? parameter : next) : scope.run.provenance.current;
    const given = named.has(parameter) ? named.get(parameter) : positional[next++];
    local.declare(
      parameter,
      given === undefined && fallback ? yield* evaluate(local, fallback) : (given ?? null),
      origin,
    );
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
  const callable = new Callable(name, (args) => callClosure(self, args), node.parameters.length);
  let exposed = false;
  const expose = (): void => {
    if (exposed) return;
    exposed = true;
    influence(scope, node, true);
  };
  callable.written = { code: node, expose };
  return callable;
}

function* method(scope: Scope, holder: Value, name: string): Task<Value> {
  const member = yield* memberOf(scope.run, holder, name);
  const lacking = member === null && holder instanceof Dict && holder.type === undefined && !holder.has(name);
  const ofMaps = lacking && shapeMember(calledOnMaps, { run: scope.run, self: holder }, name);
  if (ofMaps instanceof Callable) return ofMaps;
  if (lacking) throw specError(`${name} is not a function of a map`);
  return member;
}

export function* evaluateCall(scope: Scope, { callee, args: nodes, span }: NodeOf<'call'>): Task<Value> {
  const { run } = scope;
  const holder = callee.kind === 'member' ? yield* evaluate(scope, callee.object) : null;
  const target =
    callee.kind === 'member' ? yield* method(scope, holder, callee.name) : yield* evaluate(scope, callee, true);
  // `result.items()` is how some specs write a property.
  const property = callee.kind === 'member' && nodes.length === 0 && !(target instanceof Callable);
  if (property) return target;
  const args: Arguments = { positional: [], named: new Map(), resultUnused: resultUnused(run.statement, span) };
  const given = new Map<string | number, Origin>();
  let all: Origin;
  for (const { name, value: node, spread } of nodes) {
    const [value, origin] = yield* run.provenance.apart(evaluate(scope, node));
    if (given.has(name ?? -1)) throw specError(`${name} is given twice`).at(node.span);
    given.set(name ?? args.positional.length, origin);
    all = joined(all, joined(origin, run.provenance.within(value)));
    if (spread) {
      run.provenance.add(all);
      spreadInto(args, value);
    } else if (name === undefined) args.positional.push(value);
    else args.named.set(name, value);
  }
  origins.set(args, given);
  // A function of the spec, and typed data, keep their arguments apart. Anything else may use them all.
  const keepsApart = target instanceof Callable ? target.written : target instanceof TypeValue;
  if (!keepsApart || (target instanceof TypeValue && args.positional.length > 0)) run.provenance.add(all);
  const length = Array.isArray(holder) ? holder.length : 0;
  const result = yield* apply(run, target, args);
  if (target instanceof TypeValue)
    for (const [name, value] of args.named) run.provenance.put(result, name, value, given.get(name));
  if (Array.isArray(holder) && holder.length !== length) {
    // A mock's list may grow by itself while a function is run over it.
    const added = holder.length > length && !args.positional.some((value) => value instanceof Callable);
    if (added && run.mocks.views.has(holder)) throw specError("only the SDK adds to a mock's list");
    run.provenance.put(holder, undefined, null, all);
    run.shared.written(holder, 'length');
  }
  return result;
}
