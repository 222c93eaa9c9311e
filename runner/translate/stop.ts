import type { Span, Statement } from '../spec/index.js';
import type { Value } from './values/value.js';

export type StopStatus = 'fail' | 'spec-error' | 'unsupported' | 'error';

/** Ends the test with a verdict. Nothing in a spec can catch it. */
export class Stop {
  /** The part of the statement at fault. The evaluator fills these two in on the way out. */
  span: Span | undefined;
  statement: Statement | undefined;

  constructor(
    readonly status: StopStatus,
    readonly message: string,
    readonly compared: { expected?: string; actual?: string } = {},
  ) {}

  at(span: Span): this {
    this.span ??= span;
    return this;
  }
}

export const fail = (message: string): Stop => new Stop('fail', message);
export const specError = (message: string): Stop => new Stop('spec-error', message);

/** An error of the SDK, which FAILS WITH and CATCH catch, or one that the spec threw for the SDK to catch. */
export class Thrown {
  /** A request that the SDK made for the failed call, and that the test had no answer for. */
  unanswered: string | undefined;
  span: Span | undefined;
  statement: Statement | undefined;

  constructor(
    readonly error: Value,
    readonly origin: 'sdk' | 'spec',
  ) {}
}
