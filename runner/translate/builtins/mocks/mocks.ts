import type { Statement } from '../../../spec/index.js';
import type { Capability } from '../../../sdk/index.js';
import {
  type MockConnection,
  MockError,
  MockHttp,
  MockNetwork,
  MockWebSocket,
  type PendingRequest,
} from '../../../network/index.js';
import type { RunningTest } from '../../running-test.js';
import { fail, specError, Stop } from '../../stop.js';
import { Views } from './views.js';
import { format } from '../../values/format.js';
import { HarnessObject, type Shape } from '../../values/native.js';
import type { Value } from '../../values/value.js';

/** One of the mocks' objects, with the run that it belongs to. */
export interface Held<Self> {
  run: RunningTest;
  it: Self;
}

const describe = ({ method, url }: PendingRequest): string => `${method} ${url.origin}${url.pathname}`;

/** The network of one run, and what the spec has put in its place. */
export class Mocks {
  readonly views = new Views();
  private readonly network: MockNetwork;
  private readonly wrappers = new Map<object, Value>();
  private readonly installed = new Set<string>();
  private readonly idle = new Map<object, Statement | undefined>();
  /** A CLOSE that the clock has moved on from is one that the test meant to leave unanswered. */
  private readonly ignoredCloses = new Set<MockConnection>();
  /** Called after anything reaches a mock, for the spec's `await_…` calls. */
  readonly watchers = new Set<() => void>();
  /** The number of the test's last action before each thing that reached a mock. */
  readonly arrivals = new WeakMap<object, number>();

  constructor(private readonly run: RunningTest) {
    this.network = new MockNetwork(run.world);
  }

  async connect(): Promise<void> {
    const { world, pacer, options, cleanups } = this.run;
    if (options.service) {
      const { LiveNetwork } = await import('../../../network/live/live-network.js');
      const live = (world.network = new LiveNetwork(options.service, (event) => world.deliver(event)));
      return void cleanups.push(() => live.close());
    }
    pacer.lastResort = () => this.answerClose();
    world.network = {
      send: (event) => this.arrive(() => this.network.send(event)),
      fetchNow: (request) =>
        this.arrive(() => this.network.fetchNow(request)) ?? { type: 'http.error', id: request.id, fault: 'reset' },
    };
  }

  wrap<Self extends object>(shape: Shape<Held<Self>>, it: Self): Value {
    if (!this.wrappers.has(it)) this.wrappers.set(it, new HarnessObject(shape, { run: this.run, it }));
    return this.wrappers.get(it) ?? null;
  }

  /** A new mock is in place at once, unless the spec has installed another of its kind. */
  created(mock: MockHttp | MockWebSocket): void {
    if (this.run.options.service) throw specError('mocks are for the unit tier');
    if (this.installed.has(mock.constructor.name)) this.idle.set(mock, this.run.statement);
    else this.place(mock);
  }

  /** Nothing reaches a mock that was never in place, whatever the SDK does. */
  requireInstalled(): void {
    for (const statement of this.idle.values())
      throw Object.assign(specError('this mock is never installed, and another of its kind is'), { statement });
  }

  install(value: Value): void {
    const mock: unknown = value instanceof HarnessObject ? value.self?.it : undefined;
    if (value instanceof HarnessObject && value.typeName === 'MockNetworkListener') return;
    if (!(mock instanceof MockHttp || mock instanceof MockWebSocket)) throw specError(`${format(value)} is not a mock`);
    this.installed.add(mock.constructor.name);
    this.place(mock);
  }

  uninstall(): void {
    this.network.http = this.network.websocket = undefined;
  }

  require(capability: Capability): void {
    const reason = this.run.options.sdk.lacks[capability];
    if (reason !== undefined) throw new Stop('unsupported', reason);
  }

  /** Makes a mock speak. In a handler that may come too late, as on a real network; in the test's body it may not. */
  speak(action: () => void): void {
    try {
      action();
      this.run.order.acted('other');
    } catch (error) {
      if (!(error instanceof MockError)) throw error;
      if (!this.run.fibers.inside) throw fail(error.message);
      this.run.world.note(error.message);
    }
  }

  timeMoves(): void {
    for (const connection of this.closing()) this.ignoredCloses.add(connection);
  }

  /** Gives a function that names a request, open now or made later, that the test has left without an answer. */
  watchUnanswered(): () => string | undefined {
    const { requests, sealedSockets } = this.network;
    const earlier = new Set(requests.filter(({ answered }) => answered));
    const earlierSockets = sealedSockets.length;
    return () => {
      const request = this.unanswered().find((candidate) => !earlier.has(candidate));
      const socket = sealedSockets[earlierSockets];
      return request ? describe(request) : socket && `a connection to ${socket.origin}`;
    };
  }

  warnOfUnanswered(): void {
    const [request] = this.unanswered();
    if (request) this.run.warn('unanswered-request', `No stub or handler answered ${describe(request)}.`);
  }

  /** The connectivity check is left out: with no mock for it, the SDK rightly finds that there is no internet. */
  private unanswered(): PendingRequest[] {
    const { requests, sealedOff } = this.network;
    return requests.filter(
      (request) => (!request.answered || sealedOff.has(request)) && !request.url.hostname.startsWith('internet-up.'),
    );
  }

  private place(mock: MockHttp | MockWebSocket): void {
    this.idle.delete(mock);
    if (mock instanceof MockHttp) this.network.http = mock;
    else this.network.websocket = mock;
  }

  private arrive<Result>(handle: () => Result): Result | undefined {
    try {
      return handle();
    } catch (error) {
      if (!(error instanceof MockError)) throw error;
      this.run.stopped ??= fail(error.message);
      return undefined;
    } finally {
      const { http, websocket } = this.network;
      for (const list of [http?.attempts, http?.requests, websocket?.events]) this.stampArrivals(list ?? []);
      for (const watcher of this.watchers) watcher();
    }
  }

  private stampArrivals(items: object[]): void {
    const firstNew = items.findLastIndex((item) => this.arrivals.has(item)) + 1;
    for (const item of items.slice(firstNew)) this.arrivals.set(item, this.run.order.actions);
  }

  private closing(): MockConnection[] {
    return this.network.connections.filter((connection) => connection.state === 'open' && connection.closeRequested);
  }

  /** Specs close a client and wait for CLOSED without saying that the server sends it, as a server always does. */
  private answerClose(): boolean {
    const connection = this.closing().find((candidate) => !this.ignoredCloses.has(candidate));
    connection?.sendToClientAndClose({ action: 8 });
    return connection !== undefined;
  }
}
