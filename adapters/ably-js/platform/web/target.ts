import type { Js } from '../../binding.js';
import type { EventLoop } from '../event-loop.js';

type Listener = (event: object) => void;

/** An EventTarget with `on…` handlers. Node's own would give a listener's exception to the whole process. */
export class Target {
  readonly #loop: EventLoop;
  #listeners: { type: string; listener: Listener; once: boolean }[] = [];

  constructor(loop: EventLoop) {
    this.#loop = loop;
  }

  addEventListener(type: string, listener: Listener, options?: { once?: boolean }): void {
    if (this.#listeners.some((each) => each.type === type && each.listener === listener)) return;
    this.#listeners.push({ type, listener, once: options?.once === true });
  }

  removeEventListener(type: string, listener: Listener): void {
    this.#listeners = this.#listeners.filter((each) => each.type !== type || each.listener !== listener);
  }

  protected fire(type: string, fields: object = {}): void {
    const event = { type, target: this, ...fields };
    const listeners = this.#listeners.filter((each) => each.type === type);
    this.#loop.guard(() => (this as Js)[`on${type}`]?.(event));
    for (const { listener, once } of listeners) {
      if (once) this.removeEventListener(type, listener);
      this.#loop.guard(() => listener.call(this, event));
    }
  }
}
