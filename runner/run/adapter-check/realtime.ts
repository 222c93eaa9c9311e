import { encodeJson, encodeMsgpack, type Format } from '../../network/index.js';
import type { Fields, Handle, Outbound } from '../../sdk/index.js';
import { demand, show } from './check.js';
import { asName } from './data.js';
import { key, type Probe } from './probe.js';

export const actions = {
  ack: 1,
  connected: 4,
  disconnected: 6,
  closed: 8,
  error: 9,
  attached: 11,
  presence: 14,
  message: 15,
  sync: 16,
};
export const maxIdleInterval = 15_000;

/** A realtime client, and the server's end of its socket. */
export class Line {
  private constructor(
    private readonly probe: Probe,
    private readonly format: Format,
    readonly client: Handle,
    readonly connection: Handle,
  ) {}

  static async idle(probe: Probe, options: Fields = {}, format: Format = 'json'): Promise<Line> {
    const client = await probe.client('RealtimeClient', { key, autoConnect: false, ...options }, format);
    return new Line(probe, format, client, await probe.part(client, 'connection', 'Connection'));
  }

  static async connected(probe: Probe, format?: Format): Promise<Line> {
    const line = await Line.idle(probe, {}, format);
    await line.connect();
    return line;
  }

  get socket(): number {
    return this.probe.events('ws.open').at(-1)?.id ?? 0;
  }

  dial(): Promise<Extract<Outbound, { type: 'ws.open' }>> {
    this.probe.call(this.client, 'connect');
    return this.probe.outbound('ws.open');
  }

  async connect(): Promise<void> {
    await this.probe.deliver({ type: 'ws.opened', id: (await this.dial()).id });
    const connectionDetails = { connectionKey: 'key', maxIdleInterval, connectionStateTtl: 120_000 };
    await this.send({ action: actions.connected, connectionId: 'id', connectionDetails });
    const state = await this.state();
    const frame = this.format === 'json' ? 'text' : 'binary';
    demand(state === 'connected', `after ws.opened and a ${frame} ws.frame of CONNECTED, the state is ${show(state)}`);
  }

  send(message: object): Promise<void> {
    const data = this.format === 'json' ? encodeJson(message) : encodeMsgpack(message);
    return this.probe.deliver({ type: 'ws.frame', id: this.socket, data });
  }

  async state(): Promise<unknown> {
    await this.probe.settle();
    return asName(await this.probe.read(this.connection, 'state'));
  }

  /** Whether the SDK has given up the socket with this id. */
  async left(socket: number): Promise<boolean> {
    return (await this.state()) !== 'connected' || this.socket !== socket;
  }

  /** Whether the SDK has given up its first attempt to connect. Before it tries another host, it may use HTTP. */
  async gaveUp(): Promise<boolean> {
    const { probe } = this;
    const attempts = probe.events('ws.open').length + probe.events('http.request').length + probe.fetched.length;
    return attempts > 1 || (await this.state()) !== 'connecting';
  }

  async attach(channel: Handle): Promise<void> {
    this.probe.call(channel, 'attach');
    await this.probe.settle();
    await this.send({ action: actions.attached, channel: 'a', flags: 0xf0000 });
  }
}

export interface Emitter {
  emitter: Handle;
  /** The enumeration of its events. */
  events: string;
  /** The states that `act` takes it through. */
  states: [string, string];
  act: () => Promise<void>;
}

export const emitters: Record<string, (probe: Probe) => Promise<Emitter>> = {
  async connection(probe) {
    const line = await Line.idle(probe);
    const act = (): Promise<void> => line.connect();
    return { emitter: line.connection, events: 'ConnectionEvent', states: ['connecting', 'connected'], act };
  },
  async channel(probe) {
    const line = await Line.connected(probe);
    const emitter = await probe.channel(line.client);
    return { emitter, events: 'ChannelEvent', states: ['attaching', 'attached'], act: () => line.attach(emitter) };
  },
};
