import type { Sdk } from '../../../sdk/index.js';
import type { Breach, Checker, Test } from '../invariants/checker.js';
import type { Cue } from '../model/cue.js';
import { Scene } from '../model/scene.js';
import { type PreparedCall, type ServerStep, stepTables, type Turn } from '../steps/index.js';
import { Blocked, Lacking, Raised, Seen, Stage } from './stage.js';
import type { Setup, Step } from './walk.js';

/** In milliseconds. Infinity is until the next time limit has passed. */
const waits = [1000, Infinity, Infinity, Infinity, 100, 2000, 11_000, 31_000, 130_000];
const longWait = 130_000;
/** A client that is not at rest after this many answers and waits never will be. */
const healingRounds = 60;

/** What a found test does in one moment: statements, or a time to let pass. */
export type Passage = { lines: (() => string)[] } | { ms: number };

/** Told of a breach while the scene is still as it was. `passages` end with the moment of the breach. */
export type OnBreach = (breach: Breach, passages: Passage[]) => void;

/** Takes the steps of one walk, and checks each moment: all that follows from one step, or from one timer. */
export class Walker {
  readonly scene: Scene;
  /** The steps that were possible. */
  readonly taken: Step[] = [];
  /** Nothing more can be judged. */
  over = false;
  readonly #passages: Passage[] = [];
  readonly #met = new Set<Test>();
  #burst: Cue | undefined;

  constructor(
    sdk: Sdk,
    seed: number,
    setup: Setup,
    private readonly checker: Checker,
    private readonly onBreach: OnBreach,
  ) {
    const stage = new Stage(sdk, seed, setup.client);
    try {
      this.scene = new Scene(stage, setup);
    } catch (error) {
      stage.close();
      throw error;
    }
  }

  /** Takes the steps that `next` gives, and closes the session. */
  async walk(next: (scene: Scene) => Step | undefined): Promise<void> {
    try {
      await this.#moment({ step: 'start' });
      for (let step; !this.over && (step = next(this.scene));) await this.#take(step);
      await this.#endBurst();
    } finally {
      this.scene.stage.close();
    }
  }

  async #take(step: Step): Promise<void> {
    const { scene } = this;
    const entry = stepTables[scene.setup.client][step.do];
    const channel = scene.channels[step.channel] ?? scene.channels[0]!;
    if (!entry || !('prepare' in entry) || !entry.overlaps || step.inside) await this.#endBurst();
    if (this.over || (entry && entry.weight(scene, channel) === 0)) return;
    const picks: number[] = [];
    const pick: Turn['pick'] = (items) =>
      items[picks[picks.push((step.picks[picks.length] ?? 0) % items.length) - 1]!]!;
    const turn = { scene, channel, pick };
    this.taken.push({ ...step, picks });
    if (!entry) return step.do === 'heal' ? this.#heal() : this.#wait(turn.pick(waits));
    if ('take' in entry) return this.#moment({ step: step.do, ...entry.take(turn) });
    const call = entry.prepare(turn);
    if (step.inside) return this.#arm(call, step.inside, turn);
    if (!this.#make(call)) return;
    scene.write(() => statement(call));
    scene.stage.seen.overlap ||= this.#burst !== undefined;
    this.#burst = { step: step.do, channel: call.channel };
    if (!step.backToBack) await this.#endBurst();
  }

  #make(call: PreparedCall): boolean {
    try {
      call.make();
      return true;
    } catch (error) {
      if (error instanceof Lacking) this.checker.lacks.add(error.message);
      else if (error instanceof Raised) this.scene.stage.seen.crashes.push(error.message);
      // It has begun, and the moment will show whether it ends.
      else if (!(error instanceof Blocked)) throw error;
      return !(error instanceof Lacking);
    }
  }

  #arm(call: PreparedCall, { of, state }: NonNullable<Step['inside']>, { scene, channel }: Turn): void {
    const { stage } = scene;
    const { handle, type, eventType } = of === 'channel' ? channel : scene.connection;
    const listener = stage.callbackFor(() => {
      stage.noticed.overlap = scene.reentered = true;
      this.over ||= !this.#make(call);
    });
    const event = { kind: 'enum', type: eventType, name: state } as const;
    if (!this.#make({ ...call, make: () => void stage.ask(handle, type, 'once', { event, listener }) })) return;
    const emitter = of === 'channel' ? channel.variable : 'client.connection';
    const lines = (): string[] => [
      ...(call.variable ? [`${call.variable} = null`] : []),
      `${emitter}.once(${eventType}.${state.toLowerCase()}, (change) => {`,
      statement(call).replace(/^/gm, '  '),
      '})',
    ];
    this.#passages.push({ lines: [() => lines().join('\n')] });
  }

  async #endBurst(): Promise<void> {
    const cue = this.#burst;
    this.#burst = undefined;
    if (cue) await this.#moment(cue);
  }

  /** Ends a moment at everything that the SDK does, and at every time limit that passes. */
  async #wait(ms: number, until: () => boolean = () => false): Promise<void> {
    const { scene } = this;
    const end = ms === Infinity ? Math.min(scene.nextDeadline, scene.now + longWait) : scene.now + ms;
    while (scene.now < end && !this.over && !scene.auth.raced && !until()) {
      const [from, to] = [scene.now, Math.min(end, scene.nextDeadline)];
      do {
        scene.stage.world.advance(to);
        await this.#settle();
      } while (scene.now < to && !scene.stage.seen.anything);
      await this.#moment({ step: 'time' }, { ms: scene.now - from });
    }
  }

  /** The faults stop: the server answers everything, at once and well, until the client is at rest. */
  async #heal(): Promise<void> {
    const { scene } = this;
    const answers = Object.entries(stepTables[scene.setup.client]).filter(
      (entry): entry is [string, ServerStep] => 'owed' in entry[1],
    );
    const owed = (): [string, ServerStep, Turn] | undefined => {
      for (const channel of scene.realtime ? scene.channels : [undefined as never]) {
        const answer = answers.find(([, step]) => step.owed!(scene, channel));
        if (answer) return [...answer, { scene, channel, pick: (items) => items[0]! }];
      }
      return undefined;
    };
    let waited = false;
    for (let round = 0; round < healingRounds && !this.over; round++) {
      const [name, step, turn] = owed() ?? [];
      if (step) await this.#moment({ step: name!, ...step.take(turn!) });
      else if (waited && (scene.atRest || scene.nextDeadline === Infinity)) break;
      else if (scene.atRest && scene.realtime && scene.connection.live) break;
      else await this.#wait(Infinity, () => owed() !== undefined);
      waited = !step;
    }
    if (!this.over) await this.#moment({ step: 'healed' });
  }

  async #settle(): Promise<void> {
    const { stage } = this.scene;
    try {
      if (stage.seen.crashes.length === 0) await stage.pacer.settle();
    } catch (error) {
      if ((error as Error).name !== 'NeverSettles') throw error;
      stage.noticed.crashes.push((error as Error).message);
    }
  }

  async #moment(given: Cue, passage?: Passage): Promise<void> {
    const { scene } = this;
    const { stage } = scene;
    await this.#settle();
    const { overlap, crashes, comet } = stage.seen;
    if (comet) {
      this.checker.lacks.add('walks do not serve Comet, and end where the SDK turns to it');
      this.over = true;
      return;
    }
    let cue = overlap ? { ...given, step: 'overlap', during: given.step } : given;
    try {
      scene.absorb(cue);
    } catch (error) {
      if (error instanceof Blocked) stage.seen.blocked = true;
      else if (error instanceof Raised) crashes.push(error.message);
      else throw error;
    }
    const broke = crashes.length > 0 || stage.seen.blocked;
    if (broke) cue = { ...given, step: 'crash', variant: given.step };
    this.#passages.push(passage ?? { lines: scene.lines });
    for (const breach of this.checker.check(scene, cue, this.#met)) this.onBreach(breach, this.#passages);
    scene.moveOn(cue);
    [stage.seen, scene.lines] = [new Seen(), []];
    this.over ||= broke || scene.doubted.has('connection');
  }
}

function statement({ variable, code }: PreparedCall): string {
  return variable ? `${variable} = ${code()}` : code();
}
