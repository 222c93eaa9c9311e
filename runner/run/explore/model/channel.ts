import type { Datum } from '../../../sdk/index.js';
import type { Timeouts } from '../walk/options.js';
import type { Plain } from '../walk/plain.js';
import type { Sent, Stage } from '../walk/stage.js';
import type { ConnectionModel } from './connection.js';
import type { Cue } from './cue.js';
import { Emitter } from './emitter.js';
import { type Member, Members } from './members.js';
import { retryDelays, Timer } from './timer.js';

/** A channel: what the server knows of it, and the time limits that run on it. */
export class ChannelModel extends Emitter {
  readonly timers = { request: new Timer(), retry: new Timer() };
  readonly members = new Members();
  /** The server's side, on the live socket: whether it is attached, and the ATTACH and DETACH still to be answered. */
  attached = false;
  requests: string[] = [];
  /** Accepted presence messages that the server has still to send back. */
  echoes: Member[] = [];
  /** The channelSerial and attachSerial that the client is to hold. Undefined where no clause says. */
  serial: string | null | undefined = null;
  attachSerial: string | undefined;
  /** It became INITIALIZED while it had members, and no clause says whether it keeps them. */
  membersUnsure = false;
  /** The last state that bears on the channelSerial. */
  serialHistory = 'new';
  /** What the client is to ask for when it attaches. */
  params: Plain = null;
  modes: string[] | undefined = [];
  readonly subscribed = { messages: false, presence: false, name: undefined as string | undefined };
  private retries = { fewest: 0, most: 0 };
  private presenceHandle: Datum | undefined;

  constructor(
    stage: Stage,
    handle: Datum,
    variable: string,
    readonly name: string,
    private readonly timeouts: Timeouts,
  ) {
    super(stage, handle, 'RealtimeChannel', variable);
  }

  get presence(): Datum {
    return (this.presenceHandle ??= this.stage.get(this.handle, this.type, 'presence'));
  }

  /** This moment's frames for the channel. */
  sent(action: string): Sent[] {
    return this.stage.seen.sent.filter((sent) => sent.action === action && sent.message.channel === this.name);
  }

  /** The server forgets the channel with its socket. */
  reset(): void {
    [this.attached, this.requests, this.echoes] = [false, [], []];
  }

  absorb(connection: ConnectionModel): void {
    this.look();
    if (!connection.live) this.reset();
    for (const { action, message, socket } of this.stage.seen.sent) {
      const asks = (action === 'ATTACH' || action === 'DETACH') && message.channel === this.name;
      if (asks && socket === connection.live && this.requests.at(-1) !== action) this.requests.push(action);
    }
    this.serialHistory = this.entered.findLast((state) => !state.endsWith('ING')) ?? this.serialHistory;
    if (this.reached('DETACHED', 'FAILED', 'INITIALIZED')) {
      this.serial = this.reached('DETACHED', 'FAILED') ? null : undefined;
      this.membersUnsure ||= this.serial === undefined && this.members.all.size + this.members.own.size > 0;
      this.members.clear();
      this.echoes = [];
    }
  }

  moveOn(cue: Cue, connection: ConnectionModel): void {
    const { request, retry } = this.timers;
    const now = this.stage.world.now();
    const limit = now + this.timeouts.realtimeRequestTimeout;
    if (this.moved || connection.moved) retry.clear();
    if (this.moved) request.clear();
    // The limit of a request may run on while the connection is down (RTL4f), or stop (RTL3e).
    else if (connection.moved && request.running) request.extend(Infinity);
    if (connection.moved || (cue.step !== 'time' && this.reached('ATTACHING'))) this.retries.fewest = 0;
    if (this.reached('ATTACHED')) this.retries = { fewest: 0, most: 0 };
    if (this.reached('SUSPENDED')) this.retries.most++;
    if (connection.state !== 'CONNECTED') return;
    const asked = this.state === 'ATTACHING' ? 'ATTACH' : this.state === 'DETACHING' ? 'DETACH' : undefined;
    if (asked && this.sent(asked).length > 0) {
      if (request.running) request.extend(limit);
      else request.set(limit);
    }
    if (this.state === 'SUSPENDED' && this.moved) {
      const [least, most] = retryDelays(this.timeouts.channelRetryTimeout, ++this.retries.fewest, this.retries.most);
      retry.set(now + least, now + most);
    }
  }
}
