import {
  apiType,
  type Argument,
  enumMember,
  enums,
  type Expression,
  type Node,
  type NodeOf,
  type Signature,
  type TypeRef,
  walk,
} from '../../spec/index.js';
import { builtinResults } from './harness-types.js';
import { alternatives, bind, is, itemOf, listOf, memberOf, named, union, within, type Type } from './type-refs.js';
import type { Origin, Variable, Variables } from './variables.js';

const adders = ['append', 'push', 'add'];
const sameList = ['filter', 'where', 'slice', 'reversed', 'toList'];
const oneItem = ['first', 'last', 'find', 'firstWhere', 'find_last', 'pop'];
const literalTypes: Record<string, string> = { string: 'String', number: 'Number', boolean: 'Bool' };
/** Inference gives up on a chain of variables longer than this. */
const deepest = 200;

const isNull = (node: Expression): boolean => node.kind === 'literal' && node.value === null;

/** Tells an expression's type where the vocabulary makes it certain. A future counts as its result. */
export class Inference {
  readonly #known = new Map<Node | Variable, Type>();
  readonly #expected = new Map<Node | Variable, Type>();
  #depth = 0;

  constructor(private readonly variables: Variables) {}

  typeOf(node: Expression): Type {
    return this.#once(this.#known, node, () => union([this.#infer(node)]));
  }

  /** The type that the place of an expression asks for. */
  expectedOf(node: Node): Type {
    return this.#once(this.#expected, node, () => union([this.#expect(node)]));
  }

  /** The type that a call such as `ClientOptions(…)`, `MockWebSocket(…)` or `ATTACHED(…)` makes. */
  constructed({ callee }: NodeOf<'call'>): TypeRef | undefined {
    if (callee.kind !== 'name' || this.variables.reads.get(callee)) return undefined;
    const message = /^[A-Z_]+$/.test(callee.name) && enumMember('ProtocolMessageAction', callee.name);
    const name = builtinResults.get(callee.name) ?? apiType(callee.name)?.name ?? (message && 'ProtocolMessage');
    return name ? named(name) : undefined;
  }

  /** The overloads of the method that a call names. */
  signaturesOf({ callee }: NodeOf<'call'>): Signature[] {
    const owner = callee.kind === 'member' ? this.typeOf(callee.object) : undefined;
    const member = owner && callee.kind === 'member' ? memberOf(owner, callee.name) : undefined;
    return member?.kind === 'method' ? member.signatures : [];
  }

  /** A type that depends on itself is unknown. */
  #once(memory: Map<Node | Variable, Type>, key: Node | Variable, work: () => Type): Type {
    if (!memory.has(key) && this.#depth < deepest) {
      memory.set(key, undefined);
      this.#depth++;
      memory.set(key, work());
      this.#depth--;
    }
    return memory.get(key);
  }

  #infer(node: Expression): Type {
    switch (node.kind) {
      case 'literal':
        return node.value === null ? undefined : named(literalTypes[typeof node.value] ?? 'Any');
      case 'template':
        return named('String');
      case 'duration':
        return named('Number');
      case 'list':
        return listOf(union(node.items.map((item) => this.typeOf(item))));
      case 'map':
        return named('Json');
      case 'name':
        return this.#ofName(node);
      case 'member':
        return this.#field(this.typeOf(node.object), node.name);
      case 'index': {
        const owner = this.typeOf(node.object);
        return is(owner, 'ProxyEvent') && node.index.kind === 'literal' ? named('Wire') : itemOf(owner);
      }
      case 'slice':
        return this.typeOf(node.object);
      case 'call':
        return this.constructed(node) ?? this.#result(node);
      case 'await':
        return node.all ? undefined : this.typeOf(node.operand);
      case 'fails':
        return named('ErrorInfo');
      case 'comprehension':
        return listOf(this.typeOf(node.value));
      case 'query':
        if (node.operator === 'find') return itemOf(this.typeOf(node.source));
        return node.operator === 'filter' ? this.typeOf(node.source) : undefined;
      default:
        return undefined;
    }
  }

  #ofName(node: NodeOf<'name'>): Type {
    const variable = this.variables.reads.get(node);
    if (variable) return this.#once(this.#known, variable, () => this.#ofVariable(variable));
    if (builtinResults.get(node.name) === 'ProtocolMessage') return named('ProtocolMessage');
    const type = apiType(node.name);
    return type ? named('Type', named(type.name)) : enums.has(node.name) ? named('Enum', named(node.name)) : undefined;
  }

  #ofVariable({ origins, reads }: Variable): Type {
    const given = origins.filter((origin) => origin.kind !== 'value' || !isNull(origin.of));
    if (given.length === 0) return undefined;
    if (!given.every((origin) => origin.kind === 'value' && origin.of.kind === 'list' && origin.of.items.length === 0))
      return union(given.map((origin) => this.#ofOrigin(origin)));
    // A list that starts empty holds what the test adds to it.
    const added = reads.flatMap((read) => {
      const member = this.variables.parents.get(read);
      const call = member?.kind === 'member' && adders.includes(member.name) && this.variables.parents.get(member);
      return call && call.kind === 'call' ? call.args.map(({ value }) => this.typeOf(value)) : [];
    });
    return listOf(union(added));
  }

  #ofOrigin(origin: Origin): Type {
    switch (origin.kind) {
      case 'value':
        return this.typeOf(origin.of);
      case 'item':
        return itemOf(this.typeOf(origin.of));
      case 'field':
        return union(this.returned(origin.of).map((value) => this.#entryType(value, origin.name)));
      case 'parameter': {
        const callback = this.expectedOf(origin.of);
        return is(callback, 'Fn') ? callback?.args[origin.index] : undefined;
      }
      case 'error':
        return named('ErrorInfo');
      case 'unknown':
        return undefined;
    }
  }

  #entryType(map: Expression, name: string): Type {
    const entries = map.kind === 'map' ? map.entries.filter((entry) => entry.kind === 'entry') : [];
    const entry = entries.find(({ key }) => key.kind === 'literal' && key.value === name);
    return entry && this.typeOf(entry.value);
  }

  /** What a call of one of the spec's own functions may return. */
  returned(node: Expression): Expression[] {
    const call = node.kind === 'await' ? node.operand : node;
    if (call.kind !== 'call' || call.callee.kind !== 'name') return [];
    const [origin, ...others] = this.variables.reads.get(call.callee)?.origins ?? [];
    if (origin?.kind !== 'value' || origin.of.kind !== 'lambda' || others.length > 0) return [];
    const values: Expression[] = [];
    walk(origin.of.body, (inner) => {
      if (inner.kind === 'return' && inner.value) values.push(inner.value);
      return inner.kind !== 'lambda';
    });
    return values;
  }

  #field(type: Type, name: string): Type {
    const types = alternatives(type).flatMap((owner) => {
      if (owner.name === 'Wire' || owner.name === 'ProxyEvent') return named('Wire');
      if (owner.name === 'List' && oneItem.includes(name)) return owner.args[0];
      const member = memberOf(owner, name);
      if (!member) return apiType(owner.name) ? [] : undefined;
      return member.kind === 'property' ? within(owner, member.type) : undefined;
    });
    return union(types);
  }

  #result(call: NodeOf<'call'>): Type {
    const { callee, args } = call;
    if (callee.kind !== 'member') return union(this.returned(call).map((value) => this.typeOf(value)));
    const owner = this.typeOf(callee.object);
    if (!owner) return undefined;
    if (owner.name === 'List' && sameList.includes(callee.name)) return owner;
    const signatures = this.signaturesOf(call);
    if (signatures.length === 0) return this.#field(owner, callee.name);
    if (callee.name === 'toJson' || callee.name === 'toMap') return named('Wire');
    return union(signatures.filter((each) => bind(each, args)).map(({ result }) => within(owner, result)));
  }

  #expect(node: Node): Type {
    const parent = this.variables.parents.get(node);
    const grandparent = parent && this.variables.parents.get(parent);
    if (parent?.kind === 'argument' && grandparent?.kind === 'call') return this.#ofArgument(parent, grandparent);
    if (parent?.kind === 'list') return itemOf(this.expectedOf(parent));
    if (parent?.kind === 'entry' && parent.value === node && parent.key.kind === 'literal' && grandparent) {
      const owner = this.expectedOf(grandparent);
      return is(owner, 'Dict') ? owner?.args[0] : this.#field(owner, String(parent.key.value));
    }
    if (parent?.kind === 'assign' && parent.value === node && parent.target.kind === 'member')
      return this.typeOf(parent.target);
    if (parent?.kind !== 'assign' && parent?.kind !== 'define') return undefined;
    // A value that is put in a variable goes where the variable does.
    const holder = this.variables.holders.get(node);
    if (holder?.origins.length !== 1) return undefined;
    return union(holder.reads.flatMap((read) => this.expectedOf(read) ?? []));
  }

  #ofArgument(argument: Argument, call: NodeOf<'call'>): Type {
    const made = this.constructed(call);
    if (made && apiType(made.name)?.lineage.includes('Client')) {
      const options = named('ClientOptions');
      return (argument.name ?? 'options') === 'options' ? options : this.#field(options, argument.name ?? '');
    }
    if (made) return made.name === 'Wire' ? undefined : this.#field(made, argument.name ?? '');
    const owner = call.callee.kind === 'member' ? this.typeOf(call.callee.object) : undefined;
    if (is(owner, 'List')) return argument.value.kind === 'lambda' ? named('Fn', ...(owner?.args ?? [])) : undefined;
    const types = this.signaturesOf(call).flatMap((signature) => {
      const parameter = bind(signature, call.args)?.get(argument);
      if (!parameter || (argument.value.kind === 'lambda' && !parameter.gathers && !is(parameter.type, 'Fn')))
        return [];
      const gathered = argument.name !== undefined && argument.name !== parameter.name;
      return gathered ? this.#field(parameter.type, argument.name ?? '') : parameter.type;
    });
    return union(types);
  }
}
