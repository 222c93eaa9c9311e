import type { Format, MockConnection } from '../../../network/index.js';
import type { Datum, Fields } from '../../../sdk/index.js';
import { type Frame, frameCode, onWire } from '../walk/frames.js';
import { channelOptions, clientOptions, fallbackHostsOf, type Timeouts, timeoutsOf } from '../walk/options.js';
import { toDatum } from '../walk/plain.js';
import { Lacking, Raised, type Stage } from '../walk/stage.js';
import type { Setup } from '../walk/walk.js';
import { AuthModel } from './auth.js';
import { Call } from './calls.js';
import { ChannelModel } from './channel.js';
import { ConnectionModel } from './connection.js';
import { type Cue, stepOf } from './cue.js';
import { Ledger } from './ledger.js';
import { RestModel } from './rest.js';
import type { Timer } from './timer.js';

export const secondChannelName = 'room-2';

/** A client, and a model of all that the features spec expects of it. */
export class Scene {
  readonly format: Format;
  readonly timeouts: Timeouts;
  readonly fallbacks: string[];
  readonly client: Datum;
  readonly auth: AuthModel;
  readonly ledger: Ledger;
  readonly rest: RestModel;
  /** A REST client has no connection, and its channel no model. */
  readonly connection!: ConnectionModel;
  readonly channels: ChannelModel[] = [];
  readonly restChannel: Datum = null;
  /** The areas whose invariants this walk can no longer judge. */
  readonly doubted = new Set<string>();
  /** The moment's steps as pseudocode, which is written out only for a finding. */
  lines: (() => string)[] = [];
  /** A listener has called the SDK. No clause says exactly what follows, so only what is true at all times is checked. */
  reentered = false;
  private numbers = 0;

  constructor(
    readonly stage: Stage,
    readonly setup: Setup,
  ) {
    this.format = setup.binary ? 'msgpack' : 'json';
    this.timeouts = timeoutsOf(setup);
    this.fallbacks = fallbackHostsOf(setup);
    this.auth = new AuthModel(stage, setup, this.timeouts);
    this.ledger = new Ledger(stage);
    this.rest = new RestModel(stage, this.fallbacks, this.timeouts.httpRequestTimeout);
    const type = this.realtime ? 'RealtimeClient' : 'RestClient';
    this.client = stage.construct(type, { options: { kind: 'record', type: 'ClientOptions', fields: this.options() } });
    const channels = stage.get(this.client, type, 'channels');
    if (this.realtime) {
      this.connection = new ConnectionModel(stage, stage.get(this.client, type, 'connection'), this.timeouts);
      this.connection.listen();
    }
    try {
      if (this.realtime) this.addChannel(channels, 'channel', setup.channel, setup.channelOptions);
      else this.restChannel = stage.ask(channels, 'RestChannels', 'get', { name: setup.channel });
      if (setup.secondChannel) this.addChannel(channels, 'other', secondChannelName, false);
    } catch (error) {
      // The name is a legal one, so only the options can excuse a failure.
      if (!(error instanceof Raised || (error instanceof Lacking && !setup.channelOptions))) throw error;
      stage.seen.crashes.push(error.message);
    }
  }

  get realtime(): boolean {
    return this.setup.client === 'realtime';
  }

  get now(): number {
    return this.stage.world.now();
  }

  /** The next time at which something becomes overdue. */
  get nextDeadline(): number {
    if (!this.realtime) return this.rest.timer.deadline > this.now ? this.rest.timer.deadline : Infinity;
    const timers: Timer[] = [this.connection, ...this.channels].flatMap((each) => Object.values(each.timers));
    for (const call of this.ledger.calls) if (!call.completion) timers.push(call.timer);
    return Math.min(...timers.map(({ deadline }) => (deadline > this.now ? deadline : Infinity)));
  }

  /** Nothing is under way that a healthy server and time would bring to an end. */
  get atRest(): boolean {
    if (!this.realtime) return this.rest.call === undefined;
    const { state } = this.connection;
    if (this.ledger.calls.some(({ completion, timer }) => !completion && timer.deadline > this.now && timer.running))
      return false;
    if (state !== 'CONNECTED') return ['INITIALIZED', 'CLOSED', 'FAILED'].includes(state);
    return this.channels.every((channel) => !['ATTACHING', 'DETACHING', 'SUSPENDED'].includes(channel.state));
  }

  /** A number that nothing else in the walk has. */
  number(): number {
    return ++this.numbers;
  }

  newCall(kind: string, channel?: string): Call {
    return new Call(kind, `${kind.replaceAll('-', '_')}_${this.number()}`, channel);
  }

  write(line: () => string): void {
    this.lines.push(line);
  }

  /** How a found test names a socket. A server's frame needs only `mock_ws`, if the socket is the active one. */
  socketCode(socket: MockConnection, active = 'mock_ws.active_connection'): string {
    const { activeConnection, connections } = this.stage.websocket;
    return socket === activeConnection
      ? active
      : `mock_ws.connect_attempts[${connections.indexOf(socket) - connections.length}]`;
  }

  send(frame: Frame, how: 'and stay' | 'and close' = 'and stay', socket = this.connection.live!): void {
    const method = how === 'and close' ? 'send_to_client_and_close' : 'send_to_client';
    const target = this.socketCode(socket, 'mock_ws');
    this.write(() => `${target}.${method}(${frameCode(frame)})`);
    if (socket === this.connection.live) this.connection.lastActive = this.now;
    if (how === 'and close') socket.sendToClientAndClose(onWire(frame));
    else socket.sendToClient(onWire(frame));
  }

  absorb(cue: Cue): void {
    if (!this.realtime) return;
    // A listener's call may have come before or after the frame's work on the members.
    if (cue.step === 'overlap' && cue.events) this.doubted.add('presence');
    if (cue.step === 'overlap')
      for (const call of this.ledger.calls)
        call.overlapped ||= !call.over && (call.fresh || call.messages.length === 0);
    this.connection.absorb();
    this.auth.absorb(this.connection, cue);
    this.ledger.absorb(this.connection);
    for (const channel of this.channels) channel.absorb(this.connection);
    if (this.channels.some(({ membersUnsure }) => membersUnsure)) this.doubted.add('presence');
    for (const call of this.ledger.calls) {
      // A refused re-entry, too, overlaps a request of the application's.
      if (cue.refused?.length && call.messages.length === 0 && !call.over) call.overlapped = call.metRefusal = true;
    }
    // No clause says whether a channel that has given up takes a late ATTACHED, or what its presence is then.
    const late = this.channels.find(
      ({ variable, was }) => variable === cue.channel && was !== 'ATTACHING' && was !== 'ATTACHED',
    );
    if (cue.step === 'attached' && late && (late.state === 'ATTACHED') !== (late.was === 'SUSPENDED'))
      this.doubted.add('presence');
  }

  moveOn(cue: Cue): void {
    if (this.realtime) {
      this.connection.moveOn(cue);
      if (this.connection.reached('SUSPENDED', 'CLOSING', 'CLOSED', 'FAILED'))
        for (const call of this.ledger.calls) call.outlived ||= !call.completion;
      for (const channel of this.channels) channel.moveOn(cue, this.connection);
    } else this.rest.moveOn();
    this.ledger.moveOn();
    // Nothing shows whether a re-entry, or a call that is judged no further, was failed along with its connection.
    if (
      stepOf(cue) === 'token-forbidden' &&
      this.ledger.unanswered.some(({ calls }) => calls.every(({ faulted }) => faulted))
    ) {
      this.doubted.add('publishing').add('presence');
    }
    // No clause says what a client makes of a token that it knows to be spent, or of its members after a DETACH that timed out.
    if (this.setup.auth === 'token' && this.auth.tokenErrors > 0) this.doubted.add('connection');
    if (this.channels.some(({ was, state }) => was === 'DETACHING' && state === 'ATTACHED'))
      this.doubted.add('presence');
  }

  private options(): Fields {
    const fields: Fields = {};
    for (const [name, value] of Object.entries(clientOptions(this.setup))) {
      fields[name] = name.endsWith('Timeout') ? { kind: 'duration', ms: value as number } : toDatum(value);
    }
    if (this.setup.auth !== 'callback') return fields;
    const authCallback = this.stage.callbackFor(() => {
      this.stage.noticed.tokenRequests.push('callback');
      const token = this.auth.issue();
      if (typeof token === 'string') return token;
      const [issued, expires] = [token.issued, token.expires].map((ms): Datum => ({ kind: 'time', ms: Number(ms) }));
      return { kind: 'record', type: 'TokenDetails', fields: { ...token, issued, expires } as Fields };
    });
    return { ...fields, authCallback };
  }

  private addChannel(channels: Datum, variable: string, name: string, withOptions: boolean): void {
    const modes = channelOptions.modes.map((mode): Datum => ({ kind: 'enum', type: 'ChannelMode', name: mode }));
    const options: Datum = {
      kind: 'record',
      type: 'ChannelOptions',
      fields: { params: toDatum(channelOptions.params), modes },
    };
    const handle = this.stage.ask(channels, 'RealtimeChannels', 'get', withOptions ? { name, options } : { name });
    const channel = new ChannelModel(this.stage, handle, variable, name, this.timeouts);
    channel.listen();
    this.channels.push(withOptions ? Object.assign(channel, channelOptions) : channel);
  }
}
