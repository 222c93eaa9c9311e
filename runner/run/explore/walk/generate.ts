import type { Random } from '../../../support/index.js';
import type { Scene } from '../model/scene.js';
import { stepTables } from '../steps/index.js';
import { channelNames, clientIds } from './values.js';
import { plainSetup, type Setup, type Step } from './walk.js';

const stepEntries = { realtime: Object.entries(stepTables.realtime), rest: Object.entries(stepTables.rest) };
const picksPerStep = 16;

/** Walks begin in these places, as far as the SDK will follow. */
const online = ['connect', 'token', 'connected'];
const listening = [...online, 'subscribe', 'attached', 'subscribe', 'sync'];
const openings = [
  [],
  ['connect'],
  online,
  online,
  [...online, 'attach', 'attached', 'sync'],
  listening,
  listening,
  [...listening, 'enter', 'ack', 'echo'],
  [...listening, 'enter', 'ack', 'echo', 'presence', 'presence'],
];

/** A walk leans towards one part of the protocol, so that it goes deep there. */
const leanings: Record<string, number>[] = [
  {},
  { dropped: 3, refused: 4, close: 2, time: 2.5, 'token-expired': 2, authorize: 2, attach: 0.5, publish: 0.5 },
  { refused: 8, connected: 0.4, time: 5, dropped: 4, close: 0.5 },
  { attach: 2, detach: 3, detached: 2, attached: 0.6, time: 2, 'set-options': 2, close: 0.3, message: 2 },
  { publish: 3, dropped: 2.5, ack: 0.6, enter: 2, error: 0.5 },
  {
    presence: 3,
    sync: 1.5,
    enter: 2,
    leave: 2,
    get: 2,
    subscribe: 3,
    publish: 0.2,
    close: 0.2,
    detach: 0.3,
    error: 0.2,
    time: 0.5,
  },
];

const listenedStates = {
  connection: [
    'CONNECTING',
    'CONNECTED',
    'CONNECTED',
    'DISCONNECTED',
    'DISCONNECTED',
    'SUSPENDED',
    'CLOSING',
    'CLOSED',
    'FAILED',
  ],
  channel: ['ATTACHING', 'ATTACHED', 'ATTACHED', 'DETACHING', 'DETACHED', 'SUSPENDED', 'FAILED'],
};

/** Draws one walk. Each step is drawn when its turn comes, from those that the protocol then allows. */
export class Generator {
  readonly setup: Setup;
  readonly #opening: string[];
  readonly #leaning: Record<string, number>;
  readonly #overlaps: boolean;
  readonly #ending: string[];
  #left: number;
  #callNext = false;

  constructor(private readonly random: Random) {
    const rest = this.#chance(0.1);
    this.setup = {
      ...plainSetup,
      client: rest ? 'rest' : 'realtime',
      auth: this.#oneOf(
        rest
          ? ['key', 'callback', 'callback', 'token']
          : ['key', 'key', 'key', 'callback', 'callback', 'url', 'url', 'token'],
      ),
      clientId: this.#chance(0.25) ? null : this.#oneOf(clientIds),
      binary: this.#chance(0.4),
      fallbackHosts: this.#oneOf(rest ? [0, 1, 2, 5, 5] : [0, 0, 0, 2]),
      ownTimeouts: this.#chance(0.5),
      channel: this.#oneOf(channelNames),
      ...(!rest && {
        queueMessages: this.#chance(0.85),
        echoMessages: this.#chance(0.9),
        channelOptions: this.#chance(0.2),
        secondChannel: this.#chance(0.3),
      }),
    };
    this.#opening = rest ? [] : [...this.#oneOf(openings)];
    this.#leaning = this.#oneOf(leanings);
    this.#overlaps = !rest && this.#chance(0.4);
    this.#left = this.#oneOf([10, 25, 40, 60]);
    this.#ending = rest ? ['heal'] : this.#oneOf([['heal'], ['heal', 'close', 'heal'], ['close', 'heal']]).slice();
  }

  next(scene: Scene): Step | undefined {
    const opening = this.#opening.shift();
    if (opening) return this.#step(opening, 0);
    if (this.#left-- > 0 || this.#callNext) return this.#draw(scene);
    const ending = this.#ending.shift();
    return ending === undefined ? undefined : this.#step(ending, 0);
  }

  #draw(scene: Scene): Step {
    const table = stepTables[this.setup.client];
    const channel = this.setup.secondChannel && this.#chance(0.35) ? 1 : 0;
    const weights = stepEntries[this.setup.client].map(([name, step]): [string, number] => {
      const allowed = !this.#callNext || ('overlaps' in step && step.overlaps);
      return [name, allowed ? step.weight(scene, scene.channels[channel]!) * (this.#leaning[name] ?? 1) : 0];
    });
    const waiting = !scene.realtime || !['CONNECTED', 'INITIALIZED'].includes(scene.connection.state);
    if (!this.#callNext) weights.push(['time', (scene.realtime ? (waiting ? 14 : 8) : 3) * (this.#leaning.time ?? 1)]);
    let rest = this.random.fraction() * weights.reduce((sum, [, weight]) => sum + weight, 0);
    const [name] = weights.find(([, weight]) => (rest -= weight) < 0) ?? ['time'];
    const step = this.#step(name, channel);
    const entry = table[name];
    const followsCall = this.#callNext;
    this.#callNext = false;
    if (!this.#overlaps || !entry || !('overlaps' in entry) || !entry.overlaps) return step;
    if (this.#chance(0.3)) return { ...step, backToBack: (this.#callNext = true) };
    if (followsCall || !this.#chance(0.25)) return step;
    const of = this.#oneOf(['connection', 'channel'] as const);
    return { ...step, inside: { of, state: this.#oneOf(listenedStates[of]) } };
  }

  #step(name: string, channel: number): Step {
    return {
      do: name,
      channel,
      picks: Array.from({ length: picksPerStep }, () => Math.floor(this.random.fraction() * 2520)),
    };
  }

  #chance(odds: number): boolean {
    return this.random.fraction() < odds;
  }

  #oneOf<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random.fraction() * items.length)]!;
  }
}
