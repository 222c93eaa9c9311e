import { type Expression, type Node, type NodeOf, type Statement, walk, wireNumber } from '../spec/index.js';

/** Every name that the code gives a value to, in any scope. */
export function boundNames(code: Node[]): Set<string> {
  const names = new Set<string>();
  walk(code, (node) => {
    if (node.kind === 'define' || node.kind === 'parameter') names.add(node.name);
    if (node.kind === 'destructure') node.names.forEach((name) => names.add(name));
    if ('variable' in node && node.variable) names.add(node.variable);
    if ('target' in node && node.target.kind === 'name') names.add(node.target.name);
  });
  return names;
}

const member = (object: Expression, name: string): Expression => ({ kind: 'member', object, name, span: object.span });

function becomes(node: Node, other: Node): void {
  for (const field of Object.keys(node)) Reflect.deleteProperty(node, field);
  Object.assign(node, other);
}

function hasOneClient(code: Statement[]): boolean {
  let others = false;
  walk(code, (node) => {
    if (node.kind !== 'assign' || node.target.kind !== 'name' || node.value.kind !== 'call') return;
    const { callee } = node.value;
    others ||= node.target.name !== 'client' && callee.kind === 'name' && /^Realtime(?:Client)?$/.test(callee.name);
  });
  return !others;
}

/** `AWAIT_STATE channel == ATTACHED` is about the state, and a `connection` that nothing defines is the one client's. */
function nameState({ condition }: NodeOf<'wait'>, isFree: (name: string) => boolean, code: Statement[]): void {
  if (condition.kind !== 'compare' || condition.operator !== '==') return;
  const { left } = condition;
  if ((left.kind !== 'name' && left.kind !== 'member') || !['connection', 'channel'].includes(left.name)) return;
  const implied =
    left.kind === 'name' && left.name === 'connection' && isFree(left.name) && !isFree('client') && hasOneClient(code);
  condition.left = member(implied ? member({ ...left, name: 'client' }, 'connection') : left, 'state');
}

/** `wait_until(test, timeout: 5s)` is `poll_until`. */
function asWait(call: NodeOf<'call'>, isFree: (name: string) => boolean): void {
  const { callee, args, span } = call;
  if (callee.kind !== 'name' || !/^(?:a?wait_?[uU]ntil|eventually)$/.test(callee.name) || !isFree(callee.name)) return;
  const [test, ...options] = args;
  if (!test || test.name || !options.every(({ name }) => name === 'timeout' || name === 'interval')) return;
  const timing = Object.fromEntries(options.map(({ name, value }) => [name, value]));
  becomes(call, { kind: 'wait', form: 'poll', condition: test.value, ...timing, span });
}

/** Spells out, in a test's own code, the short forms that have a meaning only if no variable has their name. */
export function spellOut(code: Statement[], isDefined: (name: string) => boolean): void {
  let bound: Set<string> | undefined;
  const isFree = (name: string): boolean => !(bound ??= boundNames(code)).has(name) && !isDefined(name);
  walk(code, (node, parent) => {
    if (node.kind === 'wait' && node.form === 'state') nameState(node, isFree, code);
    if (node.kind === 'call') asWait(node, isFree);
    if (node.kind !== 'name') return;
    const { name, span } = node;
    const counted = parent?.kind === 'arithmetic' || parent?.kind === 'compare';
    if ((name === 'now' || name === 'NOW') && counted && isFree(name)) {
      becomes(node, { kind: 'call', callee: { ...node }, args: [], span });
    } else if (name.endsWith('_ACTION_INT') && isFree(name)) {
      const value = wireNumber('ProtocolMessageAction', name.replace(/_ACTION_INT$/, ''));
      if (value !== null) becomes(node, { kind: 'literal', value, span });
    }
    return false;
  });
}
