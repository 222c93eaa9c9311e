import { apiType, type Node, walk } from '../../spec/index.js';
import { isCollection } from '../provenance.js';
import { Callable } from '../values/value.js';
import type { Scope } from './scope.js';
import { changesInPlace } from './changes.js';

export function rootName(node: Node): string | undefined {
  if (node.kind === 'name') return node.name;
  if (node.kind === 'call') return rootName(node.callee);
  return node.kind === 'member' || node.kind === 'index' ? rootName(node.object) : undefined;
}

const endsFuture = /^(?:complete|resolve|reject|fail)/;

interface Effects {
  written: Set<string>;
  /** The functions that it calls by name, each with the variables that it hands over. */
  calls: { name: string; given: string[] }[];
  /** Whether it may change a collection that it is given: it sets a part of one, or calls anything but a constructor. */
  edits: boolean;
}

const known = new WeakMap<Node, Effects>();

function effectsOf(code: Node): Effects {
  const found = known.get(code);
  if (found) return found;
  const effects: Effects = { written: new Set(), calls: [], edits: false };
  const { written, calls } = effects;
  const write = (name: string | undefined): unknown => name !== undefined && written.add(name);
  walk(code, (node) => {
    if (node.kind === 'assign')
      (node.target.kind === 'destructure' ? node.target.names : [rootName(node.target)]).forEach(write);
    if (node.kind === 'assign' && node.target.kind !== 'destructure' && node.target.kind !== 'name')
      effects.edits = true;
    if (node.kind === 'fails' || node.kind === 'try') write(node.variable);
    if (node.kind !== 'call') return;
    const { callee, args } = node;
    if (callee.kind === 'member' && (changesInPlace.test(callee.name) || endsFuture.test(callee.name)))
      write(rootName(callee));
    if (callee.kind !== 'name' || !apiType(callee.name)) effects.edits = true;
    if (callee.kind === 'name')
      calls.push({ name: callee.name, given: args.flatMap(({ value }) => rootName(value) ?? []) });
  });
  if (code.kind === 'lambda') for (const { name } of code.parameters) written.delete(name);
  known.set(code, effects);
  return effects;
}

/**
 * Whether `code` runs is up to the SDK, so all that it writes tells of the SDK, even if it never does run.
 * @param lasting It may run at any later time too, as a handler may.
 */
export function influence(scope: Scope, code: Node, lasting: boolean): void {
  const { written, calls } = effectsOf(code);
  for (const name of written) scope.expose(name, lasting);
  for (const { name, given } of calls) {
    const callee = scope.find(name);
    if (!(callee instanceof Callable && callee.written)) continue;
    callee.written.expose();
    if (!effectsOf(callee.written.code).edits) continue;
    for (const each of given) if (isCollection(scope.find(each) ?? null)) scope.expose(each, lasting);
  }
}
