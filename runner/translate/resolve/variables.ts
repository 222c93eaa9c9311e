import { type Binding, children, type Expression, type Node, type NodeOf, walk } from '../../spec/index.js';
import type { Program } from '../program.js';

/** Where one of a variable's values comes from. */
export type Origin =
  | { kind: 'value' | 'item'; of: Expression }
  | { kind: 'field'; of: Expression; name: string }
  | { kind: 'parameter'; of: NodeOf<'lambda'>; index: number }
  | { kind: 'error' | 'unknown' };

export interface Variable {
  origins: Origin[];
  reads: NodeOf<'name'>[];
}

class Frame {
  readonly #variables = new Map<string, Variable>();

  constructor(
    private readonly names: Set<string>,
    private readonly parent?: Frame,
  ) {}

  find(name: string): Variable | undefined {
    return this.#variables.get(name) ?? this.parent?.find(name);
  }

  declare(name: string, ...origins: Origin[]): Variable {
    const variable = { origins, reads: [] };
    this.#variables.set(name, variable);
    this.names.add(name);
    return variable;
  }
}

const namesOf = (target: Binding): string[] => (target.kind === 'name' ? [target.name] : target.names);

/** The variables that a node sets. */
function assignments(node: Node): [name: string, origin: Origin][] {
  if (node.kind === 'define') return [[node.name, { kind: 'value', of: node.value }]];
  if ((node.kind === 'fails' || node.kind === 'try') && node.variable) return [[node.variable, { kind: 'error' }]];
  if (node.kind !== 'assign') return [];
  const { target, value: of } = node;
  if (target.kind === 'name') return [[target.name, { kind: 'value', of }]];
  if (target.kind !== 'destructure') return [];
  return target.names.map((name, index) => [
    name,
    target.by === 'name' ? { kind: 'field', of, name: target.fields?.[index] ?? name } : { kind: 'unknown' },
  ]);
}

/** Ties each name of a program to its variable, by the evaluator's scoping but without regard to order. */
export class Variables {
  /** The test's nodes, and those of the hooks and of the definitions that it uses. */
  readonly nodes: Node[] = [];
  readonly parents = new Map<Node, Node>();
  /** Every name that is read, with its variable if it has one. */
  readonly reads = new Map<NodeOf<'name'>, Variable | undefined>();
  /** The variable that each assigned value goes into. */
  readonly holders = new Map<Node, Variable>();
  /** The name of every variable, in any scope. */
  readonly names = new Set<string>();
  readonly #used: Node[] = [];
  readonly #file = new Frame(this.names);

  constructor(private readonly program: Program) {
    const first = program.hooks.filter(({ when, scope }) => when === 'before' && scope === 'all');
    const rest = [...program.hooks.filter((hook) => !first.includes(hook)), ...program.body];
    const test = new Frame(this.names, this.#file);
    this.#hoist(first, this.#file);
    this.#hoist(rest, test);
    for (const hook of first) this.#visit(hook, this.#file);
    for (const statement of rest) this.#visit(statement, test);
    // This list grows as definitions name others.
    for (const definition of this.#used) this.#visit(definition, this.#file);
  }

  #hoist(body: Node[], frame: Frame): void {
    walk(body, (node) => {
      for (const [name] of assignments(node)) if (!frame.find(name)) frame.declare(name);
      return node.kind !== 'lambda';
    });
  }

  #visit(node: Node, frame: Frame, parent?: Node): void {
    this.nodes.push(node);
    if (parent) this.parents.set(node, parent);
    if (node.kind === 'name') return this.#read(node, frame);
    for (const [name, origin] of assignments(node)) {
      const variable = frame.find(name);
      variable?.origins.push(origin);
      if (variable && origin.kind === 'value') this.holders.set(origin.of, variable);
    }
    const inner = this.#frameInside(node, frame);
    const bound = 'target' in node && node.target.kind === 'name' ? node.target : undefined;
    const source = node.kind === 'for' || node.kind === 'query' ? node.source : undefined;
    for (const child of children(node)) if (child !== bound) this.#visit(child, child === source ? frame : inner, node);
  }

  #frameInside(node: Node, outer: Frame): Frame {
    if (!['lambda', 'query', 'for', 'comprehension'].includes(node.kind)) return outer;
    const frame = new Frame(this.names, outer);
    if (node.kind === 'lambda') {
      node.parameters.forEach(({ name }, index) => frame.declare(name, { kind: 'parameter', of: node, index }));
      this.#hoist(node.body, frame);
    }
    if (node.kind === 'query' && node.variable) frame.declare(node.variable, { kind: 'item', of: node.source });
    for (const { target, source } of node.kind === 'for' ? [node] : node.kind === 'comprehension' ? node.clauses : []) {
      const origin: Origin = target.kind === 'name' ? { kind: 'item', of: source } : { kind: 'unknown' };
      for (const name of namesOf(target)) frame.declare(name, origin);
    }
    return frame;
  }

  #read(node: NodeOf<'name'>, frame: Frame): void {
    let variable = frame.find(node.name);
    const definition = this.program.definitions.get(node.name);
    if (!variable && definition) {
      variable = this.#file.declare(node.name);
      this.#used.push(definition);
    }
    variable?.reads.push(node);
    this.reads.set(node, variable);
  }
}
