import { apiType, memberName, type NodeOf } from '../../spec/index.js';
import type { Task } from '../task.js';
import type { Future } from './future.js';

/**
 * All that a spec can hold. Members are looked up in maps and tables, never on JavaScript objects, so a spec has no
 * path to the host. Times and durations are milliseconds.
 */
export type Value =
  null | boolean | number | string | Uint8Array | Value[] | Dict | EnumValue | Callable | Future | HostObject;

export class Dict {
  /** The SDK's own object for this data, once it has been asked for; null if it has none. */
  twin: HostObject | null | undefined;

  /** @param type Set for data written as `Message(…)` and the like. */
  constructor(
    readonly entries = new Map<string, Value>(),
    readonly type?: string,
  ) {}

  static of(fields: Record<string, Value>, type?: string): Dict {
    return new Dict(new Map(Object.entries(fields)), type);
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  get(key: string): Value {
    return this.entries.get(key) ?? null;
  }
}

/** A ProtocolMessage, a typed part of one, or a mock's event. A field left out is null, but a misspelt one is not. */
export class Frame extends Dict {
  constructor(
    entries: Map<string, Value>,
    readonly declared: string,
    private readonly names?: string[],
  ) {
    super(entries);
  }

  declares(name: string): boolean {
    return this.has(name) || !!(this.names?.includes(name) ?? apiType(this.declared)?.members.has(memberName(name)));
  }
}

/** The parameters of a URL or a form, or headers. */
export class TextDict extends Dict {}

/** HTTP headers, whose names have no case. */
export class HeaderDict extends TextDict {
  constructor(headers: Iterable<[string, Value]>) {
    super(new Map([...headers].map(([name, value]) => [name.toLowerCase(), value])));
  }

  override has(key: string): boolean {
    return super.has(key.toLowerCase());
  }

  override get(key: string): Value {
    return super.get(key.toLowerCase());
  }
}

/** Written `{"a", "b"}`: a list whose order means nothing. */
export class ValueSet extends Array<Value> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }
}

/** A member of an enumeration. A bare name such as `UPDATE` has no `type` until it is used somewhere. */
export class EnumValue {
  constructor(
    readonly type: string | undefined,
    readonly name: string,
  ) {}
}

export interface Arguments {
  positional: Value[];
  named: Map<string, Value>;
  /** The call stands alone as a statement. */
  resultUnused?: boolean;
}

export class Callable {
  /** Set on a function of the spec. `expose` says that the SDK decides whether and when it runs. */
  written: { code: NodeOf<'lambda'>; expose(): void } | undefined;

  /** It is part of a plugin or an option, so what it throws is for the SDK to deal with. */
  answers = false;

  /** @param arity How many parameters a function of the spec declares. */
  constructor(
    readonly name: string,
    readonly call: (args: Arguments) => Value | Task<Value>,
    readonly arity = 0,
  ) {}
}

/** An object of the SDK or of the harness. Each operation gives undefined where it has no meaning. */
export abstract class HostObject {
  abstract readonly typeName: string;

  abstract get(name: string): Value | Task<Value> | undefined;

  set(_name: string, _value: Value): boolean {
    return false;
  }

  index(_key: Value): Value | Task<Value> | undefined {
    return undefined;
  }

  items(): Value[] | Task<Value[]> | undefined {
    return undefined;
  }

  call(_args: Arguments): Value | Task<Value> | undefined {
    return undefined;
  }

  /** Whether this is what the specs call `type`. */
  is(type: string): boolean {
    return type === this.typeName;
  }

  /** Its fields, if it is data that is equal to other data with the same ones. */
  fields(): Map<string, Value> | undefined {
    return undefined;
  }

  /** Its text, if it can stand where text is wanted. */
  text(): string | undefined {
    return undefined;
  }
}

export function positional(...values: Value[]): Arguments {
  return { positional: values, named: new Map() };
}
