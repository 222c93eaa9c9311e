import type { Member } from '../../sdk/index.js';
import { checkOf, refuse } from '../owed.js';
import { fail } from '../stop.js';
import { Callable, type Value } from '../values/value.js';

/**
 * A listener that checks, and is left on several objects, owes a call for each. The SDK is given one function, as it
 * would be in a program, so the calls can only be counted.
 */
export class SharedListeners {
  private readonly listeners = new Map<Callable, { targets: Set<number>; calls: number }>();

  /** Notes a call that may add or remove listeners. */
  given({ target, name }: Member, values: Value[]): void {
    if (!target) return;
    if (name === 'off' || name === 'unsubscribe') {
      const all = !values.some((value) => value instanceof Callable);
      for (const [listener, { targets }] of this.listeners)
        if (all || values.includes(listener)) targets.delete(target.id);
    } else if (name === 'on' || name === 'once' || name === 'subscribe') {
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

  requireAllCalled(): void {
    for (const [{ written }, { targets, calls }] of this.listeners)
      if (written && targets.size > 1 && calls < targets.size)
        refuse(checkOf(written.code), fail, `its listener is on ${targets.size} objects, and not all of them called it`);
  }
}
