import { memoize } from '../../support/index.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { Callable, HostObject, type Arguments, type Value } from './value.js';

/** A function of the harness. One that gives nothing gives null. */
export type Implementation = (...values: Value[]) => Value | Task<Value> | void;

const spellings = memoize((parameters) => (parameters ? parameters.split(' ').map((each) => each.split('|')) : []));

/**
 * Puts arguments in the order of `parameters`, a list such as `status body headers`; `a|b` has two names. An argument
 * that fits no parameter is an error, never ignored. One that was not given is null.
 */
export function bind(name: string, parameters: string, args: Arguments): Value[] {
  const names = spellings(parameters);
  const values: (Value | undefined)[] = names.map(() => undefined);
  for (const [given, value] of args.named) {
    const index = names.findIndex((parameter) => parameter.includes(given));
    if (index < 0) throw specError(`${name} has no parameter named ${given}`);
    values[index] = value;
  }
  for (const value of args.positional) {
    const index = values.indexOf(undefined);
    if (index < 0) throw specError(`${name} takes at most ${names.length} arguments`);
    values[index] = value;
  }
  return values.map((value) => value ?? null);
}

export function native(name: string, parameters: string, implementation: Implementation): Callable {
  return new Callable(name, (args) => {
    try {
      return implementation(...bind(name, parameters, args)) ?? null;
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof URIError)) throw error;
      throw specError(`${name} cannot take these arguments: ${error.message}`);
    }
  });
}

export type Method<Self> = [parameters: string, run: (self: Self, ...values: Value[]) => ReturnType<Implementation>];

/** The members of one kind of harness object. */
export interface Shape<Self> {
  name: string;
  get?: Record<string, (self: Self) => Value | Task<Value>>;
  set?: Record<string, (self: Self, value: Value) => void>;
  call?: Record<string, Method<Self>>;
  text?(self: Self): string;
}

export function own<Entry>(table: Record<string, Entry> | undefined, name: string): Entry | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The member of a shape, with `self` bound. */
export function shapeMember<Self>(shape: Shape<Self>, self: Self, name: string): Value | Task<Value> | undefined {
  const method = own(shape.call, name);
  if (method) return native(name, method[0], (...values) => method[1](self, ...values));
  return own(shape.get, name)?.(self);
}

export class HarnessObject<Self> extends HostObject {
  readonly typeName: string;

  constructor(
    private readonly shape: Shape<Self>,
    readonly self: Self,
  ) {
    super();
    this.typeName = shape.name;
  }

  get(name: string): Value | Task<Value> | undefined {
    return shapeMember(this.shape, this.self, name);
  }

  override set(name: string, value: Value): boolean {
    const write = own(this.shape.set, name);
    write?.(this.self, value);
    return write !== undefined;
  }

  override text(): string | undefined {
    return this.shape.text?.(this.self);
  }
}
