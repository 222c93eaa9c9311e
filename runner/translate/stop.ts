import type { Span, Statement } from '../spec/index.js';
import type { Value } from './values/value.js';

export type StopStatus = 'fail' | 'spec-error' | 'unsupported' | 'error';

/** Ends the test with a verdict. Nothing in a spec can catch it. */
export class Stop {
  /** The part of the statement at fault. The evaluator fills these two in on the way out. */
  span: Span | undefined;
  statement: Statement | undefined;
  /** Something that a condition needs is absent, for now or for good. The condition is neither true nor false. */
  undecided: 'yet' | 'ever' | undefined;

  constructor(
    readonly status: StopStatus,
    readonly message: string,
    readonly compared: { expected?: string; actual?: string; stack?: string } = {},
  ) {}

  at(span: Span): this {
    this.span ??= span;
    return this;
  }
}

export const fail = (message: string): Stop => new Stop('fail', message);
export const undecided = (message: string, until: Stop['undecided'] = 'yet'): Stop =>
  Object.assign(fail(message), { undecided: until });
export const specError = (message: string): Stop => new Stop('spec-error', message);

/** An error of the SDK, which FAILS WITH and CATCH catch, or one that the spec threw for the SDK to catch. */
export class Thrown {
  /** A request that the SDK made for the failed call, and that the test had no answer for. */
  unanswered: string | undefined;
  /** A fault in the SDK's own code, which no test can expect. */
  crash = false;
  /** Where in the SDK it crashed. */
  stack: string | undefined;
  /** The spec threw bare text, to say that something is wrong. */
  reproach = false;
  span: Span | undefined;
  statement: Statement | undefined;

  constructor(
    readonly error: Value,
    readonly origin: 'sdk' | 'spec',
  ) {}
}
