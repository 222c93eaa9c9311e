import type { Node } from './syntax.js';

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function collect(value: unknown, into: Node[]): void {
  if (Array.isArray(value)) for (let index = 0; index < value.length; index++) collect(value[index], into);
  else if (isNode(value)) into.push(value);
}

/** The nodes directly inside `node`, in source order. Every check of a test's text goes through here, so it is kept lean. */
export function children(node: Node): Node[] {
  const nodes: Node[] = [];
  if (node.kind === 'name' || node.kind === 'literal') return nodes;
  for (const key in node) {
    const field = node[key as keyof Node];
    if (typeof field === 'object' && key !== 'span') collect(field, nodes);
  }
  for (let index = 1; index < nodes.length; index++)
    if (nodes[index]!.span.start < nodes[index - 1]!.span.start)
      return nodes.sort((a, b) => a.span.start - b.span.start);
  return nodes;
}

/** Visits each node, then those inside it, in source order. Returning `false` leaves out what is inside a node. */
export function walk(
  nodes: Node | readonly Node[],
  visit: (node: Node, parent: Node | undefined) => boolean | void,
): void {
  const enter = (node: Node, parent?: Node): void => {
    if (visit(node, parent) !== false) for (const child of children(node)) enter(child, node);
  };
  for (const node of isNode(nodes) ? [nodes] : nodes) enter(node);
}

/** The text of a node, as written. */
export function sourceOf({ span }: Node): string {
  return span.block.text.slice(span.start, span.end);
}
