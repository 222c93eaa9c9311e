import type { Member } from '../../sdk/index.js';
import { stopFor } from '../fibers.js';
import type { Thrown } from '../stop.js';
import { format } from '../values/format.js';
import { Callable, type Value } from '../values/value.js';

/**
 * An SDK swallows what its listeners throw, so an error there fails the test. The exception is a test of that very
 * swallowing: one listener throws whatever it is given, and the SDK goes on to call another that was added in the same
 * way. Only then can the error not mean "this listener must not be called".
 */
export class ListenerErrors {
  /** How each listener was added: the object, the method and its other arguments. */
  private readonly added = new Map<Callable, string>();
  private readonly unanswered = new Map<Callable, Thrown>();

  /** Notes a call that may add or remove listeners. */
  given({ target, name }: Member, values: Value[]): void {
    const listeners = values.filter((value) => value instanceof Callable);
    if (/^(?:off|unsubscribe)/.test(name)) {
      for (const listener of listeners.length > 0 ? listeners : this.added.keys()) this.added.delete(listener);
      return;
    }
    for (const listener of listeners)
      this.added.set(listener, format([target?.id ?? null, name, ...values.filter((value) => value !== listener)]));
  }

  called(listener: Callable): void {
    const way = this.added.get(listener);
    for (const thrower of this.unanswered.keys())
      if (way !== undefined && thrower !== listener && this.added.get(thrower) === way) this.unanswered.delete(thrower);
  }

  /** Throws unless the error is one to hand to the SDK. */
  threw(listener: Callable, error: Thrown): void {
    const first = listener.written?.code.body.find(({ kind }) => kind !== 'expression' && kind !== 'assign');
    const always = first !== undefined && first === error.statement;
    if (error.origin === 'sdk' || !always || error.reproach || !this.added.has(listener)) throw error;
    this.unanswered.set(listener, error);
  }

  requireNone(): void {
    for (const error of this.unanswered.values()) throw stopFor(error);
  }
}
