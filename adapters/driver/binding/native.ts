import type { Datum, Outcome } from '../../../runner/sdk/index.js';

/** Something for the driver to work out, in the SDK's own names. */
export type Expression =
  | { kind: 'export'; name: string }
  | { kind: 'has'; target: Native; name: string }
  | { kind: 'get'; target: Native; name: string; zeroIsAbsent?: true }
  | { kind: 'set'; target: Native; name: string; value: Native }
  | Call
  /** The value, which the driver also keeps for `recall`. */
  | { kind: 'lend'; loan: number; name: string; value: Native }
  | { kind: 'completion' };

/** Calls the method `name` of `target` or, with no name, the target itself: a function or a class. */
export interface Call {
  kind: 'call';
  target: Native;
  name?: string;
  args: Native[];
  named?: NativeFields;
  /** A map whose entries are further named arguments. */
  spread?: Native;
  /** Assigned to the result. */
  fields?: NativeFields;
  hints?: Record<string, unknown>;
  zeroIsAbsent?: true;
}

/** A value for the SDK, any part of which may be an expression. */
export type Native =
  | Datum
  | Expression
  | Native[]
  | { kind: 'record'; fields: NativeFields }
  | { kind: 'callback'; id: number; style: string };

export type NativeFields = { [name: string]: Native };

export type NativeCompletion = { kind: 'value'; value: Native } | { kind: 'thrown'; error: Native };

/** A `missing` outcome gives the name that the driver did not find, or the index of an argument that has no place. */
export type NativeOutcome = Outcome & { name?: string; position?: number };

/** Ends the planning of an operation, with its outcome. */
export class Refusal extends Error {
  constructor(readonly outcome: Outcome & { reason: string }) {
    super(outcome.reason);
  }
}

export const unsupported = (reason: string): Refusal => new Refusal({ kind: 'unsupported', reason });

export function tagged<Kind extends string, Value>(value: Value, kind: Kind): value is Extract<Value, { kind: Kind }> {
  return typeof value === 'object' && value !== null && 'kind' in value && value.kind === kind;
}

export type Arguments = Pick<Call, 'args' | 'named' | 'spread'>;

/** Calls a function, or as a method what `callee` would read. */
export function callOf(callee: Native, args: Arguments): Call {
  return {
    kind: 'call',
    ...(tagged(callee, 'get') ? { target: callee.target, name: callee.name } : { target: callee }),
    ...args,
  };
}

/** Reads a path of fields or getters. */
export function along(target: Native, path: string[]): Native {
  return path.reduce<Native>((owner, name) => ({ kind: 'get', target: owner, name }), target);
}
