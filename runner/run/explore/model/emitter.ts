import type { Datum } from '../../../sdk/index.js';
import type { Stage } from '../walk/stage.js';

export interface Change {
  datum: Datum;
  /** Its place among the moment's events. */
  index: number;
  current: string;
  previous: string;
  /** The state that the event before it gave. */
  from: string;
}

/** A connection or a channel, as its state and its events show it. */
export class Emitter {
  /** The state before this moment. */
  was = 'INITIALIZED';
  state = 'INITIALIZED';
  /** This moment's events, UPDATE included. */
  events: Change[] = [];
  /** The states that they entered. */
  entered: string[] = [];
  lastEmitted = 'INITIALIZED';
  readonly changeType: string;
  readonly stateType: string;
  readonly eventType: string;

  constructor(
    protected readonly stage: Stage,
    readonly handle: Datum,
    readonly type: 'Connection' | 'RealtimeChannel',
    /** What a found test's lists of its events begin with. */
    readonly variable: string,
  ) {
    const kind = type === 'Connection' ? type : 'Channel';
    [this.changeType, this.stateType, this.eventType] = [`${kind}StateChange`, `${kind}State`, `${kind}Event`];
  }

  listen(): void {
    const { stage, handle, type, variable } = this;
    stage.ask(handle, type, 'on', { listener: stage.listener(`${variable}_events`) });
    const event: Datum = { kind: 'enum', type: this.eventType, name: 'UPDATE' };
    stage.ask(handle, type, 'on', { event, listener: stage.listener(`${variable}_updates`) });
  }

  look(): void {
    const { stage, changeType, stateType } = this;
    this.was = this.state;
    // RTN11d need not emit INITIALIZED.
    if (this.was === 'INITIALIZED') this.lastEmitted = this.was;
    this.state = stage.member(this.handle, this.type, 'state', stateType);
    this.events = stage.heard(`${this.variable}_events`).map((datum, index) => {
      const from = this.lastEmitted;
      const current = (this.lastEmitted = stage.member(datum, changeType, 'current', stateType));
      return { datum, index, current, from, previous: stage.member(datum, changeType, 'previous', stateType) };
    });
    // A listener's own call may be heard of before the event that it was made in.
    if (stage.seen.overlap) {
      for (const event of this.events) event.from = event.previous;
      this.lastEmitted = this.state;
    }
    this.entered = this.events.filter(({ current, previous }) => current !== previous).map(({ current }) => current);
  }

  /** Whether it was in one of these states at any time since the moment began, other than by staying in it. */
  reached(...states: string[]): boolean {
    return (
      this.entered.some((state) => states.includes(state)) || (this.state !== this.was && states.includes(this.state))
    );
  }

  get moved(): boolean {
    return this.entered.length > 0 || this.state !== this.was;
  }
}
