import { isDeepStrictEqual } from 'node:util';
import type { Completion, Datum, Fields, Handle, Host, RecordDatum } from '../../runner/sdk/index.js';
import { apiType } from '../../runner/spec/vocabulary/index.js';
import type { Instance, Js } from './binding.js';
import { bindings } from './bindings/index.js';
import { objectsMethodTypes } from './bindings/objects/index.js';
import { optionName } from './lacks.js';
import { specNames } from './names.js';
import { arrayBufferOf } from './platform/bytes.js';
import { logLevelName, spell } from './spellings.js';

/** Data that ably-js wants as an instance of a class. Anything else typed is a plain object to it. */
const instances = new Set(['Error', 'ErrorInfo', 'Symbol']);

function isPlainData(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) return false;
  return Object.values(value).every((field) => typeof field !== 'function');
}

const prototypeTypes = new WeakMap<object, string[]>();

/** The bundler decorates class names: `_RealtimeChannel`, `Channels2`. */
function inheritedTypes(prototype: object | null): string[] {
  if (prototype === null) return [];
  let types = prototypeTypes.get(prototype);
  if (!types) {
    const name = String(prototype.constructor?.name).replace(/^_+|\d+$/g, '');
    const own = specNames(name)
      .filter((known) => apiType(known)?.name === known)
      .slice(0, 1);
    prototypeTypes.set(prototype, (types = [...own, ...inheritedTypes(Object.getPrototypeOf(prototype))]));
  }
  return types;
}

function typesOf(value: object): string[] {
  if (value.constructor !== Object) return inheritedTypes(Object.getPrototypeOf(value));
  return Object.entries(objectsMethodTypes)
    .filter(([method]) => typeof (value as Js)[method] === 'function')
    .map(([, type]) => type);
}

/** Converts between the runner's data and JavaScript values, and keeps the identity of objects and callbacks. */
export class Values {
  private readonly objects: unknown[] = [];
  private readonly handles = new Map<unknown, Handle>();
  private readonly functions = new Map<number, Js>();
  private readonly filters: Js[] = [];
  private readonly waiting = new Map<number, (completion: Completion) => void>();

  constructor(
    private readonly host: Host,
    private readonly sdk: Instance,
  ) {}

  toJs(datum: Datum): Js {
    if (datum === null || typeof datum !== 'object') return datum;
    if (datum instanceof Uint8Array) return this.sdk.platform === 'node' ? Buffer.from(datum) : arrayBufferOf(datum);
    if (Array.isArray(datum)) return datum.map((item) => this.toJs(item));
    switch (datum.kind) {
      case 'record':
        return this.record(datum);
      case 'enum':
        return spell(datum);
      case 'time':
      case 'duration':
        return datum.ms;
      case 'handle':
        return this.objects[datum.id];
      case 'callback':
        return this.listener(datum.id);
    }
  }

  fields(fields: Fields): Js {
    return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, this.toJs(value)]));
  }

  toDatum(value: unknown, ancestors: unknown[] = []): Datum {
    if (value === undefined || value === null) return null;
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value !== 'object' && typeof value !== 'function') return String(value);
    if (this.handles.has(value)) return this.handle(value);
    if (value instanceof ArrayBuffer) return new Uint8Array(value.slice(0));
    if (value instanceof Uint8Array) return new Uint8Array(value);
    if (value instanceof Date) return { kind: 'time', ms: value.getTime() };
    if (ancestors.includes(value)) return this.handle(value);
    const inner = (item: unknown): Datum => this.toDatum(item, [...ancestors, value]);
    if (Array.isArray(value) || value instanceof Set) return [...value].map(inner);
    if (!(value instanceof Map) && !isPlainData(value)) return this.handle(value);
    const entries = (value instanceof Map ? [...value] : Object.entries(value)).filter(
      ([, item]) => item !== undefined,
    );
    return { kind: 'record', fields: Object.fromEntries(entries.map(([name, item]) => [name, inner(item)])) };
  }

  /** Arguments as they are now, as plain data. An object with behaviour of its own is copied only if it is a message. */
  copy(args: Js): Fields {
    const copied = (value: Js, ancestors: unknown[]): Datum => {
      if (typeof value === 'function' || ancestors.includes(value)) return null;
      if (typeof value !== 'object' || value === null) return this.toDatum(value);
      if (value instanceof ArrayBuffer || value instanceof Uint8Array) return this.toDatum(value);
      const inner = (item: unknown): Datum => copied(item, [...ancestors, value]);
      if (Array.isArray(value)) return value.map(inner);
      const types = typesOf(value);
      if (value.constructor !== Object && !types.some((type) => apiType(type)?.data)) return null;
      const entries = Object.entries(value).filter(([, item]) => item !== undefined);
      return { kind: 'record', fields: Object.fromEntries(entries.map(([name, item]) => [name, inner(item)])) };
    };
    return Object.fromEntries(Object.entries(args).map(([name, value]) => [name, copied(value, [])]));
  }

  handle(value: object, types?: string[]): Handle {
    let handle = this.handles.get(value);
    if (!handle) {
      handle = { kind: 'handle', id: this.objects.push(value) - 1, types: types ?? typesOf(value) };
      this.handles.set(value, handle);
    }
    return handle;
  }

  resolve(id: number, completion: Completion): void {
    this.waiting.get(id)?.(completion);
    this.waiting.delete(id);
  }

  private record({ type, fields }: RecordDatum): Js {
    const named = Object.entries(fields).map(([name, field]) => [optionName(type, name, this.sdk) ?? name, field]);
    const value = this.fields(Object.fromEntries(named));
    if (type !== undefined && instances.has(type)) return bindings.get(type)?.construct?.(value, this.sdk);
    if (type === 'MessageFilter') return this.filter(value);
    if (type !== 'ClientOptions' && type !== 'AuthOptions') return value;
    const { authCallback, logHandler, recover } = value;
    // ably-js calls these its own way: with a function to take the answer, and with the level after the message.
    if (typeof recover === 'function') value.recover = (last: unknown, decide: Js) => decide(recover(last));
    if (typeof authCallback === 'function') {
      value.authCallback = (params: unknown, done: Js) =>
        void new Promise((resolve) => resolve(authCallback(params))).then((token) => done(null, token), done);
    }
    if (typeof logHandler === 'function') {
      const { id } = fields.logHandler as { id: number };
      value.logHandler = (message: string, level: number) =>
        void this.host.callback(id, [logLevelName(level), message]);
    }
    return value;
  }

  /** Data crosses by value, but ably-js unsubscribes a filter by its identity, so equal filters are one object. */
  private filter(value: Js): Js {
    const known = this.filters.find((filter) => isDeepStrictEqual(filter, value));
    if (!known) this.filters.push(value);
    return known ?? value;
  }

  private listener(id: number): Js {
    if (!this.functions.has(id)) {
      this.functions.set(id, (...args: unknown[]) => {
        const outcome = this.host.callback(
          id,
          args.map((arg) => this.toDatum(arg)),
        );
        if (outcome.kind !== 'pending') return this.unwrap(outcome);
        return new Promise<Completion>((resolve) => this.waiting.set(outcome.id, resolve)).then((end) =>
          this.unwrap(end),
        );
      });
    }
    return this.functions.get(id);
  }

  private unwrap(completion: Completion): unknown {
    if (completion.kind === 'thrown') throw this.toJs(completion.error);
    return this.toJs(completion.value);
  }
}
