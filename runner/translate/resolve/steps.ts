import { children, type Expression, type Node, type NodeOf, walk } from '../../spec/index.js';
import { calleeName, type Code } from './code.js';
import { sizes } from './truisms.js';

export function holds(code: Node | Node[], test: (node: Node) => boolean): boolean {
  let found = false;
  walk(code, (node) => !(found ||= test(node)));
  return found;
}

export const isEmptyCollection = (node: Expression): boolean =>
  (node.kind === 'list' && node.items.length === 0) || (node.kind === 'map' && node.entries.length === 0);

export const isInside = (code: Code, node: Node, kind: Node['kind']): boolean =>
  code.ancestors(node).some((each) => each.kind === kind);

export const onlyLooks = (call: NodeOf<'call'>): boolean =>
  sizes.test(calleeName(call)) || /^(?:filter|where|map|any|some|find|contains|includes)$/.test(calleeName(call));

export const isStep = (node: Node): boolean =>
  node.kind === 'call' ? !onlyLooks(node) : ['await', 'wait', 'fails', 'http'].includes(node.kind);

/** The statements that come before this one in its block, nearest first. */
export function before(code: Code, statement: Node): Node[] {
  const { parents, nodes } = code.variables;
  const parent = parents.get(statement);
  const blocks: Node[][] = !parent
    ? [nodes.filter((node) => !parents.has(node))]
    : parent.kind === 'if'
      ? [parent.then, parent.otherwise]
      : 'body' in parent && parent.kind !== 'try' && parent.kind !== 'finally'
        ? [children(parent)]
        : [];
  const block = blocks.find((each) => each.includes(statement)) ?? [];
  return block.slice(0, block.indexOf(statement)).reverse();
}
