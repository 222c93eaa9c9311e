import { stopFor } from '../fibers.js';
import type { Thrown } from '../stop.js';
import type { Callable } from '../values/value.js';

/**
 * An SDK swallows what its listeners throw, so an error there fails the test. The exception is a test of that very
 * swallowing: one listener throws whatever it is given, and the SDK goes on to call another.
 */
export class ListenerErrors {
  private readonly unanswered = new Map<Callable, Thrown>();

  called(listener: Callable): void {
    for (const thrower of this.unanswered.keys()) if (thrower !== listener) this.unanswered.delete(thrower);
  }

  /** Throws unless the error is one to hand to the SDK. */
  threw(listener: Callable, error: Thrown): void {
    const always = listener.written?.code.body.some((statement) => statement === error.statement);
    if (error.origin === 'sdk' || !always || error.reproach) throw error;
    this.unanswered.set(listener, error);
  }

  requireNone(): void {
    for (const error of this.unanswered.values()) throw stopFor(error);
  }
}
