import type { Expression, Node, NodeOf } from '../../spec/index.js';
import { calleeName, type Code } from '../../translate/index.js';

/** What a value is taken from, one step back. */
function holdersOf(code: Code, node: Expression): Expression[] {
  switch (node.kind) {
    case 'member':
    case 'index':
    case 'slice':
      return [node.object];
    case 'await':
      return [node.operand];
    case 'query':
      return [node.source];
    case 'call':
      return node.callee.kind === 'member' ? [node.callee] : node.args.slice(0, 1).map(({ value }) => value);
    case 'name':
      return (code.variables.reads.get(node)?.origins ?? []).flatMap((origin) => {
        if (origin.kind !== 'parameter') return 'of' in origin ? origin.of : [];
        // The item of `list.filter(item => …)`.
        const call = code.ancestors(origin.of)[1];
        const list = call?.kind === 'call' && call.callee.kind === 'member' ? call.callee.object : undefined;
        return list && code.types.typeOf(list)?.name === 'List' ? list : [];
      });
    default:
      return [];
  }
}

/** An expression and all that it is a part of: `page.items[0]`, `page.items`, `page`, and the call that gave the page. */
export function takenFrom(code: Code, node: Expression): Expression[] {
  const found = new Set([node]);
  for (const each of found) for (const holder of holdersOf(code, each)) found.add(holder);
  return [...found];
}

/** Whether an error here is what the test is after. */
export const mayFail = (code: Code, node: Node): boolean =>
  code.ancestors(node).some(({ kind }) => kind === 'fails' || kind === 'try');

/** `connected`, from `ConnectionState.connected`, `CONNECTED` or `"connected"`. */
export function stateName(code: Code, node: Expression): string | undefined {
  const value = code.resolve(node);
  return (value.kind === 'member' || value.kind === 'name' ? value.name : code.text(value))?.toLowerCase();
}

/** Whether the test looks for an error anywhere. */
export const expectsError = (code: Code): boolean =>
  code.all('fails').length + code.all('try').length > 0 ||
  code.all('member').some(({ name }) => /^(?:failed|errorReason|errorCode|reason|error)$/.test(name)) ||
  code.all('name').some(({ name }) => name === 'FAILED');

/** The place of a step among the test's own, unless it is in a branch, a function or a hook. */
export function stepNumber(code: Code, node: Node): number | undefined {
  const straight = code.ancestors(node).every(({ kind }) => !['if', 'either', 'lambda', 'hook'].includes(kind));
  return straight ? code.variables.nodes.indexOf(node) : undefined;
}

/** The construction of the one client that a value belongs to. */
export function clientOf(code: Code, node: Expression): NodeOf<'call'> | undefined {
  const parts = takenFrom(code, node);
  const clients = code.constructions('RestClient', 'RealtimeClient').filter((call) => parts.includes(call));
  return clients.length === 1 ? clients[0] : undefined;
}

/** The options of a client, if all of them are written out and the test changes none afterwards. */
export function optionsOf(code: Code, client: NodeOf<'call'>): Map<string, Expression> | undefined {
  const [argument, ...others] = client.args;
  const options = argument && others.length === 0 ? code.resolve(argument.value) : undefined;
  if (options?.kind !== 'call' || calleeName(options) !== 'ClientOptions') return undefined;
  const changed = code
    .all('assign')
    .some(({ target }) => 'object' in target && code.resolve(target.object) === options);
  return changed || options.args.some(({ name }) => !name) ? undefined : code.fields(options);
}
