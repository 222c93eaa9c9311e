import type { Member } from '../../sdk/index.js';
import type { Statement } from '../../spec/index.js';
import { Callable, type Value } from '../values/value.js';

/**
 * A listener that the test's body leaves on objects owes a call for each. The SDK is given one function, as it
 * would be in a program, so the calls can only be counted.
 */
export class ListenerCalls {
  private readonly listeners = new Map<Callable, { targets: Set<number>; calls: number }>();

  /** Notes a call that may add or remove listeners. */
  given({ target, name }: Member, values: Value[], byBody: boolean): void {
    if (!target) return;
    if (name === 'off' || name === 'unsubscribe') {
      const all = !values.some((value) => value instanceof Callable);
      for (const [listener, { targets }] of this.listeners)
        if (all || values.includes(listener)) targets.delete(target.id);
    } else if (byBody && (name === 'on' || name === 'once' || name === 'subscribe')) {
      for (const listener of values.filter((value) => value instanceof Callable)) {
        const known = this.listeners.get(listener) ?? { targets: new Set(), calls: 0 };
        known.targets.add(target.id);
        this.listeners.set(listener, known);
      }
    }
  }

  called(listener: Callable): void {
    const known = this.listeners.get(listener);
    if (known) known.calls++;
  }

  /** What a hook added is not the test's to hear. */
  forgive(): void {
    this.listeners.clear();
  }

  /** The code of the listeners that had fewer calls than they owe. */
  unheard(): Statement[] {
    return [...this.listeners].flatMap(([{ written }, { targets, calls }]) =>
      written && calls < targets.size ? written.code.body : [],
    );
  }
}
