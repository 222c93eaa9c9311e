import { type NodeOf, walk } from '../../spec/index.js';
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
import type { Account } from '../owed.js';
import { watchChanges } from './changes.js';

const deepestCalls = 100;

interface Closure {
  scope: Scope;
  node: NodeOf<'lambda'>;
  name: string;
  /** Calls that are waiting count too, and no spec has many in flight. */
  depth: number;
  /** That of the outermost call under way, which the function's calls of itself share. */
  account?: Account;
}

/** A call that the spec wrote, with the origin of each argument by its name or position. */
interface Site {
  node: NodeOf<'call'>;
  caller: Account;
  origins: Map<string | number, Origin>;
}

const sites = new WeakMap<Arguments, Site>();

function isChecked({ body }: NodeOf<'lambda'>, parameter: string): boolean {
  let found = false;
  walk(
    body.filter(({ kind }) => kind === 'assert'),
    (node) => void (found ||= node.kind === 'name' && node.name === parameter),
  );
  return found;
}

function* callClosure(self: Closure, args: Arguments): Task<Value> {
  const { scope, node, name } = self;
  const { positional, named } = args;
  const site = sites.get(args);
  const written = site?.origins;
  // A function that calls itself later, from a listener, is still within the call that added the listener.
  if (self.depth === 0) self.account = site?.caller.body === node.body ? site.caller : site?.caller.of(site.node, node);
  const local = scope.function(self.account);
  for (const given of named.keys()) {
    if (!node.parameters.some((parameter) => parameter.name === given))
      throw specError(`${name} has no parameter named ${given}`);
  }
  if (written && positional.length + named.size > node.parameters.length)
    throw specError(`${name} takes at most ${node.parameters.length} arguments`);
  let next = 0;
  for (const { name: parameter, optional, fallback } of node.parameters) {
    const origin = written ? written.get(named.has(parameter) ? parameter : next) : scope.run.provenance.current;
    const given = named.has(parameter) ? named.get(parameter) : positional[next++];
    if (site && given === undefined && !optional && isChecked(node, parameter))
      throw specError(`${name} checks its parameter ${parameter}, which this call leaves out`);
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

export function* evaluateCall(scope: Scope, call: NodeOf<'call'>): Task<Value> {
  const { callee, args: nodes, span } = call;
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
  sites.set(args, { node: call, caller: scope.account, origins: given });
  // A function of the spec, and typed data, keep their arguments apart. Anything else may use them all.
  const keepsApart = target instanceof Callable ? target.written : target instanceof TypeValue;
  if (!keepsApart || (target instanceof TypeValue && args.positional.length > 0)) run.provenance.add(all);
  const ofLibrary = callee.kind === 'name' && target instanceof Callable && !target.written;
  const changed = ofLibrary ? (args.positional[0] ?? null) : holder;
  const noteChanges = 'name' in callee ? watchChanges(run, changed, callee.name) : undefined;
  if (callee.kind === 'name') scope.made(call);
  // A function that is run over an empty list is a loop with no item.
  const overNothing = Array.isArray(holder) && holder.length === 0 && !noteChanges && !run.fibers.inside;
  for (const each of overNothing ? args.positional : [])
    if (each instanceof Callable && each.written) run.owed.skipped.add(each.written.code.body);
  const result = yield* apply(run, target, args);
  if (target instanceof TypeValue)
    for (const [name, value] of args.named) run.provenance.put(result, name, value, given.get(name));
  noteChanges?.(all);
  return result;
}
