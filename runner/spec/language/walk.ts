import type { Node } from './syntax.js';

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

/** The nodes directly inside `node`, in source order. */
export function children(node: Node): Node[] {
  const nodes: Node[] = [];
  let ordered = true;
  const add = (value: unknown): void => {
    if (!isNode(value)) return;
    if (value.span.start < (nodes.at(-1)?.span.start ?? 0)) ordered = false;
    nodes.push(value);
  };
  for (const field of Object.values(node)) {
    if (Array.isArray(field)) field.flat().forEach(add);
    else add(field);
  }
  return ordered ? nodes : nodes.sort((a, b) => a.span.start - b.span.start);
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
