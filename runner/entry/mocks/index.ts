import type * as AblyModule from 'ably';
import { locateSdk, type Settings } from '../../../adapters/ably-js/locate.js';
import { Bundles } from '../../../adapters/ably-js/platform/bundles.js';
import { Realm } from '../../../adapters/ably-js/platform/realm.js';
import { JsSession } from '../../../adapters/ably-js/session.js';
import type { Host } from '../../sdk/index.js';
import { refuseUnknownKeys, UsageError } from '../../support/index.js';
import { Pacer, World } from '../../translate/index.js';
import {
  MockHttp,
  type MockHttpHandlers,
  MockNetwork,
  MockWebSocket,
  type MockWebSocketHandlers,
} from '../../network/index.js';

export type {
  HttpConnectionAttempt,
  MockConnection,
  MockEvent,
  MockHttp,
  MockHttpHandlers,
  MockWebSocket,
  MockWebSocketHandlers,
  PendingRequest,
} from '../../network/index.js';

export interface MockAblyOptions {
  http?: MockHttpHandlers;
  websocket?: MockWebSocketHandlers;
  /** The folder of the `ably` package. By default the current project's, else the one that uts pins. */
  sdk?: string;
  /** Seeds the SDK's randomness. By default 1. */
  seed?: number;
  /** What the SDK's clock reads at first, in milliseconds since the epoch. By default the real time. */
  now?: number;
}

export interface MockedAbly {
  /** A fresh copy of the unmodified SDK, whose only network is the two mocks. */
  Ably: typeof AblyModule;
  http: MockHttp;
  websocket: MockWebSocket;
  /** Resolves once the SDK and the mocks have nothing left to do. */
  settle(): Promise<void>;
  /** Moves the SDK's clock, which otherwise stands still, running each timer in order. */
  advance(ms: number): Promise<void>;
}

const compiled = new Map<string, Bundles>();

function bundlesOf(sdk: string | undefined): Bundles {
  const settings = locateSdk(sdk, process.cwd()).settings as Settings;
  const bundles = compiled.get(settings.build) ?? new Bundles(settings);
  compiled.set(settings.build, bundles);
  return bundles;
}

const handlerNames = {
  http: ['onConnectionAttempt', 'onRequest'] satisfies (keyof MockHttpHandlers)[],
  websocket: [
    'onConnectionAttempt',
    'onMessageFromClient',
    'onTextDataFrame',
    'onBinaryDataFrame',
  ] satisfies (keyof MockWebSocketHandlers)[],
};

/** A handler that is never called would leave the test hanging, with no clue why. */
function checkOptions(options: MockAblyOptions): void {
  refuseUnknownKeys(options, ['http', 'websocket', 'sdk', 'seed', 'now'], 'mockAbly');
  const refuse = (key: string, kind: string): UsageError =>
    new UsageError('BAD_OPTION', `mockAbly's ${key} must be ${kind}.`);
  for (const mock of ['http', 'websocket'] as const) {
    const { [mock]: handlers = {} } = options;
    refuseUnknownKeys(handlers, handlerNames[mock], `mockAbly's ${mock}`);
    for (const [name, handler] of Object.entries(handlers)) {
      if (handler !== undefined && typeof handler !== 'function') throw refuse(`${mock}.${name}`, 'a function');
    }
  }
  for (const key of ['seed', 'now'] as const) {
    if (options[key] !== undefined && !Number.isFinite(options[key])) throw refuse(key, 'a number');
  }
}

function specsOnly(): never {
  throw new Error('Only a spec passes callbacks and handles through the runner');
}

/** ably-js on mock transports and a virtual clock, for an application's own tests. Nothing global is changed. */
export function mockAbly(options: MockAblyOptions = {}): MockedAbly {
  checkOptions(options);
  const { http, websocket, sdk, seed = 1, now = Date.now() } = options;
  const world = new World(now);
  const pacer = new Pacer(world, false, () => {});
  let running: Promise<unknown> = Promise.resolve();
  /** One after another. An exception from a handler rejects this, and so fails whichever test is running. */
  const run = async (work: () => Promise<unknown>): Promise<void> => {
    const mine = running.then(() => (world.touch(), work()));
    running = mine.catch(() => {});
    await mine;
  };
  const settle = (): Promise<void> => run(() => pacer.settle());
  const waking =
    <Event>(take: (event: Event) => void) =>
    (event: Event): void => {
      take(event);
      void settle();
    };

  const network = new MockNetwork({
    deliver: waking((event) => world.deliver(event)),
    after: (ms, job) => world.after(ms, job),
    now: () => world.now(),
  });
  const host: Host = {
    send: waking((event) => world.send(event)),
    uncaught: (message, _, stack) =>
      void Promise.reject(new Error(`Uncaught in ably-js: ${message}${stack ? `\n${stack}` : ''}`)),
    fetchNow: specsOnly,
    callback: specsOnly,
    completed: specsOnly,
    stateChanged: specsOnly,
  };
  const session = new JsSession(new Realm(bundlesOf(sdk)), host, { seed, now });
  session.loop.onWork = () => void settle();
  Object.assign(world, { session, network });
  return {
    Ably: session.sdk.Ably,
    http: (network.http = new MockHttp(http)),
    websocket: (network.websocket = new MockWebSocket(websocket)),
    settle,
    advance: (ms) => run(() => pacer.advance(ms)),
  };
}
