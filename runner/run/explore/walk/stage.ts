import {
  type HttpConnectionAttempt,
  type MockConnection,
  MockHttp,
  MockNetwork,
  MockWebSocket,
  type PendingRequest,
  type WireMessage,
} from '../../../network/index.js';
import type { CallbackDatum, Completion, Datum, Fields, Handle, Host, Outcome, Sdk } from '../../../sdk/index.js';
import { enumMember, memberNumbered } from '../../../spec/index.js';
import { Pacer, World } from '../../../translate/index.js';
import { authUrl } from './options.js';
import { fromDatum, type Plain } from './plain.js';

/** As in every unit test, so that a found test meets the same clock. */
const virtualStart = 1_735_689_600_000;

/** The SDK or its adapter does not have what was asked for. The specs report that; a walk goes round it. */
export class Lacking extends Error {}

/** A getter waits, as for a lock that the SDK holds. */
export class Blocked extends Error {}

/** The SDK raised an error where it has no cause to. */
export class Raised extends Error {}

export interface Sent {
  action: string;
  message: WireMessage;
  socket: MockConnection;
}

/** All that the SDK did in one moment. */
export class Seen {
  readonly attempts: MockConnection[] = [];
  readonly sent: Sent[] = [];
  readonly tokenRequests: (PendingRequest | 'callback')[] = [];
  readonly httpAttempts: HttpConnectionAttempt[] = [];
  readonly requests: PendingRequest[] = [];
  /** The HTTP requests that it gave up, by ID. */
  readonly abandoned: number[] = [];
  readonly crashes: string[] = [];
  /** What each listener was given, by the name of the list that a found test keeps it in. */
  readonly heard = new Map<string, Datum[]>();
  /** Calls were made back to back, or inside a listener. */
  overlap = false;
  /** It turned from WebSocket to Comet, which walks do not serve. */
  comet = false;
  /** A state could not be read. */
  blocked = false;
  anything = false;
}

/** One session of an SDK on the mocks, driven with no pseudocode in between. */
export class Stage implements Host {
  readonly world = new World(virtualStart);
  readonly pacer = new Pacer(this.world, false, () => {});
  readonly websocket: MockWebSocket;
  seen = new Seen();
  /** The SDK has checked its connectivity. */
  probed = false;
  private readonly callbacks: ((argument: Datum) => Datum | void)[] = [];
  private readonly listeners = new Map<string, CallbackDatum>();
  private readonly waiting = new Map<number, (completion: Completion) => void>();
  private readonly early = new Map<number, Completion>();

  constructor(sdk: Sdk, seed: number, client: 'realtime' | 'rest') {
    const network = new MockNetwork(this.world);
    this.websocket = network.websocket = new MockWebSocket({
      onConnectionAttempt: (socket) => void this.noticed.attempts.push(socket),
      onMessageFromClient: (message, socket) => {
        const action = memberNumbered('ProtocolMessageAction', Number(message.action ?? 0)) ?? String(message.action);
        this.noticed.sent.push({ action, message, socket });
      },
    });
    network.http = new MockHttp(
      client === 'rest'
        ? {
            onConnectionAttempt: (attempt) => void this.noticed.httpAttempts.push(attempt),
            onRequest: (request) => void this.noticed.requests.push(request),
          }
        : {
            onRequest: (request) => {
              if (request.url.href.startsWith(authUrl)) this.noticed.tokenRequests.push(request);
              else if (request.url.pathname.startsWith('/comet/')) this.noticed.comet = true;
              else {
                this.probed = true;
                request.respondWith(200, 'yes');
              }
            },
          },
    );
    this.world.network = network;
    this.world.session = sdk.open(this, { seed, now: virtualStart, plugins: [] });
  }

  get noticed(): Seen {
    this.seen.anything = true;
    return this.seen;
  }

  callbackFor(action: (argument: Datum) => Datum | void): CallbackDatum {
    return { kind: 'callback', id: this.callbacks.push(action) - 1 };
  }

  /** The listener that fills the list of this name. */
  listener(list: string): CallbackDatum {
    let listener = this.listeners.get(list);
    if (!listener) {
      listener = this.callbackFor((argument) => void this.noticed.heard.set(list, [...this.heard(list), argument]));
      this.listeners.set(list, listener);
    }
    return listener;
  }

  heard(list: string): Datum[] {
    return this.seen.heard.get(list) ?? [];
  }

  construct(type: string, fields: Fields): Datum {
    this.world.touch();
    return this.valueOf(this.world.session.construct(type, fields), type);
  }

  /** Starts a call. `ended` may be told at once. */
  call(target: Datum, type: string, name: string, args: Fields, ended: (completion: Completion) => void): void {
    const outcome = this.world.session.call({ target: target as Handle, type, name }, args);
    this.world.touch();
    this.world.repeats.allowForCall();
    if (outcome.kind === 'missing' || outcome.kind === 'unsupported') throw new Lacking(outcome.reason);
    const completion = outcome.kind === 'pending' ? this.early.get(outcome.id) : outcome;
    if (completion) ended(completion);
    else if (outcome.kind === 'pending') this.waiting.set(outcome.id, ended);
  }

  /** Makes a call that gives its result at once. */
  ask(target: Datum, type: string, name: string, args: Fields = {}): Datum {
    this.world.touch();
    return this.valueOf(this.world.session.call({ target: target as Handle, type, name }, args), `${type}.${name}`);
  }

  /** A member of a handle or a record. Any member of an absent value is absent. */
  get(target: Datum, type: string, name: string): Datum {
    if (target === null || typeof target !== 'object' || !('kind' in target)) return null;
    if (target.kind === 'record') return target.fields[name] ?? null;
    if (target.kind !== 'handle') return null;
    return this.valueOf(this.world.session.get({ target, type, name }), `${type}.${name}`);
  }

  read(target: Datum, type: string, name: string): Plain {
    return fromDatum(this.get(target, type, name));
  }

  member(target: Datum, type: string, name: string, enumeration: string): string {
    const value = this.read(target, type, name);
    const known =
      typeof value === 'number' ? memberNumbered(enumeration, value) : enumMember(enumeration, String(value));
    return known ?? String(value);
  }

  close(): void {
    this.world.session.close();
  }

  send: Host['send'] = (event) => {
    if (event.type === 'http.abort') this.noticed.abandoned.push(event.id);
    this.world.send(event);
  };

  fetchNow: Host['fetchNow'] = (request) => this.world.fetchNow(request);

  callback(id: number, args: Datum[]): Completion {
    return { kind: 'value', value: this.callbacks[id]?.(args[0] ?? null) ?? null };
  }

  completed(id: number, completion: Completion): void {
    this.seen.anything = true;
    const ended = this.waiting.get(id);
    if (ended) ended(completion);
    else this.early.set(id, completion);
  }

  stateChanged(): void {}

  uncaught(message: string, fatal: boolean): void {
    if (fatal) this.noticed.crashes.push(message);
  }

  private valueOf(outcome: Outcome, what: string): Datum {
    if (outcome.kind === 'value') return outcome.value;
    if ('reason' in outcome) throw new Lacking(outcome.reason);
    throw outcome.kind === 'thrown'
      ? new Raised(`${what} raised an error`)
      : new Blocked(`${what} did not answer at once`);
  }
}
