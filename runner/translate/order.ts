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

/** Those of them that it may leave with no word from the network. */
const fleetingStates = new Set(['DISCONNECTED', 'SUSPENDED']);

/** What a statement does, as far as settling is concerned. */
export type Role = 'inert' | 'calls' | 'observes';

/** When the SDK runs between the statements of a test's body. docs/reference/language.md gives the rule. */
export class Order {
  readonly entered: Entered[] = [];
  /** `AWAIT_STATE` looks at the states entered from here on: those since the test last acted or waited for one. */
  firstUnseen = 0;
  /** Counts the test's actions, so that a mock can tell what has happened since the last. */
  actions = 0;
  /** Set only while `AWAIT_STATE` asks whether a state that was entered is the one that it waits for. */
  recalled: (Entered & { read: boolean }) | undefined;
  /** The state at which the test has stopped the network, and the number of states entered up to it. */
  private pause: (Entered & { since: number }) | undefined;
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
    this.pause = undefined;
  }

  /** The test is about to wait. */
  waiting(): void {
    if (this.run.fibers.inside) return;
    this.calling = false;
    this.pause = undefined;
  }

  /** An AWAIT has ended, whether or not it had to wait: what follows is not part of the same burst of calls. */
  awaited(): void {
    if (!this.run.fibers.inside) this.calling = false;
  }

  /** A wait was met by the settled SDK, so the states that it passed through on the way are spent. */
  caughtUp(): void {
    if (!this.run.fibers.inside) this.firstUnseen = this.entered.length;
  }

  /** `AWAIT_STATE` has seen the state at `index`. If it is a passing one, the network stops there. */
  reached(index: number): void {
    const entered = this.entered[index];
    this.firstUnseen = index + 1;
    if (entered && passingStates.has(entered.state) && !this.run.fibers.inside)
      this.pause = { ...entered, since: index + 1 };
  }

  get settled(): boolean {
    return this.run.fibers.inside || this.run.pacer.settled;
  }

  /** Nothing has to happen before the next statement, whatever it does. */
  get atRest(): boolean {
    return this.run.fibers.inside || (this.settled && !this.calling);
  }

  /** @param readsState Whether the checks that come next read a `state`. */
  *before(role: Role, readsState: () => boolean = () => false): Task<void> {
    if (role === 'inert' || (role === 'calls' && (this.calling || this.pause))) return;
    this.calling = false;
    const { pause } = this;
    if (!pause) return void (yield { kind: 'settle' });
    if (fleetingStates.has(pause.state) && readsState()) return;
    const left = (): boolean => this.entered.slice(pause.since).some(({ object }) => object === pause.object);
    yield { kind: 'settle', enough: left, deliveries: false };
  }
}
