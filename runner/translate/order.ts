import type { Pacer } from './clock/pacer.js';
import type { World } from './clock/world.js';
import type { Task } from './task.js';
import type { HostObject } from './values/value.js';

/** A state that a connection or channel entered. */
export interface Entered {
  object: HostObject;
  state: string;
}

/** States that an SDK leaves by itself, or as soon as the server answers. */
const passingStates = new Set(['CONNECTING', 'DISCONNECTED', 'SUSPENDED', 'CLOSING', 'ATTACHING', 'DETACHING']);

/** What a statement does, as far as settling is concerned. */
export type Role = 'inert' | 'calls' | 'observes';

/** When the SDK runs between the statements of a test's body. docs/reference/language.md gives the rule. */
export class Order {
  readonly entered: Entered[] = [];
  /** `AWAIT_STATE` looks at the states entered from here on: those since the test last acted or waited for one. */
  firstUnseen = 0;
  /** Counts the test's actions, so that a mock can tell what has happened since the last. */
  actions = 0;
  /** While set, `state` reads as this on that object. */
  shown: (Entered & { read?: boolean }) | undefined;
  private heldSince = 0;
  private calling = false;

  constructor(private readonly run: { world: World; pacer: Pacer; fibers: { inside: boolean } }) {}

  /** The test called the SDK, made a mock speak, or moved the clock. */
  acted(how: 'call' | 'other'): void {
    if (this.run.fibers.inside) return;
    if (how === 'call') this.run.world.repeats.allowForCall();
    if (!(this.calling && how === 'call')) {
      this.firstUnseen = this.entered.length;
      this.actions++;
    }
    this.calling = how === 'call';
    this.shown = undefined;
  }

  /** The test is about to wait. */
  waiting(): void {
    if (this.run.fibers.inside) return;
    this.calling = false;
    this.shown = undefined;
  }

  /** An AWAIT has ended, whether or not it had to wait: what follows is not part of the same burst of calls. */
  awaited(): void {
    if (!this.run.fibers.inside) this.calling = false;
  }

  /** A wait was met by the settled SDK, so the states that it passed through on the way are spent. */
  caughtUp(): void {
    if (!this.run.fibers.inside) this.firstUnseen = this.entered.length;
  }

  /** `AWAIT_STATE` has seen the state at `index`. If it is a passing one, the test is held in it. */
  reached(index: number): void {
    const entered = this.entered[index];
    this.firstUnseen = this.heldSince = index + 1;
    if (entered && passingStates.has(entered.state) && !this.run.fibers.inside) this.shown = { ...entered };
  }

  get settled(): boolean {
    return this.run.fibers.inside || this.run.pacer.settled;
  }

  /** Nothing has to happen before the next statement, whatever it does. */
  get atRest(): boolean {
    return this.run.fibers.inside || (this.settled && !this.calling);
  }

  *before(role: Role): Task<void> {
    if (role === 'inert' || (role === 'calls' && (this.calling || this.shown))) return;
    this.calling = false;
    const held = this.shown?.object;
    if (!held) return void (yield { kind: 'settle' });
    const left = (): boolean => this.entered.slice(this.heldSince).some(({ object }) => object === held);
    yield { kind: 'settle', enough: left, deliveries: false };
  }
}
