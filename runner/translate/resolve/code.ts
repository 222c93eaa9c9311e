import type { Expression, Kind, Node, NodeOf } from '../../spec/index.js';
import type { Program } from '../program.js';
import { Inference } from './inference.js';
import { Variables } from './variables.js';

/** `owner.name` or `owner["name"]`. */
export interface Access {
  owner: Expression;
  name: string;
}

/** One test's pseudocode, with the questions that rules ask of it. */
export class Code {
  readonly variables: Variables;
  readonly types: Inference;
  readonly #byKind = new Map<Kind, Node[]>();

  constructor(program: Program) {
    this.variables = new Variables(program);
    this.types = new Inference(this.variables);
    for (const node of this.variables.nodes) {
      const alike = this.#byKind.get(node.kind);
      if (alike) alike.push(node);
      else this.#byKind.set(node.kind, [node]);
    }
  }

  all<K extends Kind>(kind: K): NodeOf<K>[] {
    return (this.#byKind.get(kind) ?? []) as NodeOf<K>[];
  }

  /** The calls of any function or method with one of these names. */
  calls(...names: string[]): NodeOf<'call'>[] {
    return this.all('call').filter((call) => names.includes(calleeName(call)));
  }

  /** The calls that make one of these types. */
  constructions(...types: string[]): NodeOf<'call'>[] {
    return this.all('call').filter((call) => types.includes(this.types.constructed(call)?.name ?? ''));
  }

  /** The nodes around `node`, nearest first. */
  ancestors(node: Node): Node[] {
    const found: Node[] = [];
    for (let next = this.variables.parents.get(node); next; next = this.variables.parents.get(next)) found.push(next);
    return found;
  }

  /** Whether a node is part of an ASSERT that requires it to hold. */
  isAsserted(node: Node): boolean {
    const holder = this.ancestors(node).find((each) => each.kind !== 'logical' || each.operator !== 'and');
    return holder?.kind === 'assert';
  }

  /** Whether a node is one side of an OR. */
  isAlternative(node: Node): boolean {
    const parent = this.variables.parents.get(node);
    return parent?.kind === 'logical' && parent.operator === 'or';
  }

  /** Each `==` both ways round. */
  equalities(): { node: NodeOf<'compare'>; subject: Expression; value: Expression }[] {
    return this.all('compare')
      .filter(({ operator }) => operator === '==')
      .flatMap((node) => [
        { node, subject: node.left, value: node.right },
        { node, subject: node.right, value: node.left },
      ]);
  }

  /** What a variable that is set only once stands for. Anything else stands for itself. */
  resolve(node: Expression): Expression {
    const seen = new Set<Expression>();
    let value = node;
    while (value.kind === 'name' && !seen.has(value)) {
      seen.add(value);
      const [origin, ...others] = this.variables.reads.get(value)?.origins ?? [];
      if (origin?.kind === 'value' && others.length === 0) value = origin.of;
    }
    return value;
  }

  /** The value of an expression that is plainly a literal. */
  literal(node: Expression | undefined): NodeOf<'literal'>['value'] | undefined {
    const value = node && this.resolve(node);
    return value?.kind === 'literal' ? value.value : undefined;
  }

  text(node: Expression | undefined): string | undefined {
    const value = this.literal(node);
    return typeof value === 'string' ? value : undefined;
  }

  /** The entries of a map, or the named arguments of a call. */
  fields(node: Expression): Map<string, Expression> {
    const value = this.resolve(node);
    if (value.kind === 'call') return new Map(value.args.flatMap(({ name, value }) => (name ? [[name, value]] : [])));
    const entries = value.kind === 'map' ? value.entries.filter((entry) => entry.kind === 'entry') : [];
    return new Map(entries.flatMap(({ key, value }) => (key.kind === 'literal' ? [[String(key.value), value]] : [])));
  }

  /** Every value that the test gives to an argument or a map entry of this name. */
  valuesOf(name: string): Expression[] {
    const entries = this.all('entry').filter(({ key }) => key.kind === 'literal' && key.value === name);
    return [...this.all('argument').filter((argument) => argument.name === name), ...entries].map(({ value }) => value);
  }

  access(node: Expression): Access | undefined {
    if (node.kind === 'member') return { owner: node.object, name: node.name };
    const name = node.kind === 'index' ? this.text(node.index) : undefined;
    return node.kind === 'index' && name !== undefined ? { owner: node.object, name } : undefined;
  }
}

export const calleeName = ({ callee }: NodeOf<'call'>): string =>
  callee.kind === 'name' || callee.kind === 'member' ? callee.name : '';

/** The argument with this name, or else the one at this position. */
export const argumentOf = ({ args }: NodeOf<'call'>, name: string, position: number): Expression | undefined =>
  (args.find((each) => each.name === name) ?? args.filter((each) => !each.name)[position])?.value;
