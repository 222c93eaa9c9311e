import type { Outcome } from '../../runner/sdk/index.js';
import type { Build } from './builds.js';
import type { Declarations } from './declarations.js';
import type { Surroundings } from './platform/surroundings.js';

/** The SDK's objects are whatever the installed version makes of them. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Js = any;

/** One test's instance of the SDK. */
export interface Instance {
  Ably: Js;
  /** The plugins that this test uses and this version has, by their name in ClientOptions. */
  plugins: Record<string, Js>;
  declarations: Declarations;
  platform: Build['platform'];
  around: Surroundings;
}

/** Thrown by a binding, never by the SDK: the operation has no counterpart in ably-js. */
export class Absent {
  constructor(
    readonly kind: 'missing' | 'unsupported',
    readonly reason: string,
    readonly lack?: Extract<Outcome, { kind: 'missing' }>['lack'],
  ) {}
}

export function unsupported(reason: string): never {
  throw new Absent('unsupported', reason);
}

/**
 * How one of the features spec's types maps to ably-js. A member that is not listed has the same name there, and
 * takes its arguments in the vocabulary's order.
 */
export interface Binding {
  construct?(fields: Js, sdk: Instance): unknown;
  /** What holds the type's static members, where that is not the export of its name. */
  statics?(sdk: Instance, type: string): Js;
  get?: Record<string, (self: Js, sdk: Instance) => unknown>;
  set?: Record<string, (self: Js, value: Js, sdk: Instance) => void>;
  call?: Record<string, (self: Js, args: Js, sdk: Instance) => unknown>;
}

export type Bindings = Record<string, Binding>;

/** Calls a method that this version of the SDK may lack. */
export function invoke(self: Js, method: string, ...args: unknown[]): Js {
  if (typeof self?.[method] !== 'function') throw new Absent('missing', `ably-js has no method ${method} here`);
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return self[method](...args);
}
