import type { MockConnection } from '../../../network/index.js';
import type { Datum } from '../../../sdk/index.js';
import type { Timeouts } from '../walk/options.js';
import type { Stage } from '../walk/stage.js';
import type { Cue } from './cue.js';
import { Emitter } from './emitter.js';
import { retryDelays, Timer } from './timer.js';

const defaultTtl = 120_000;
/** SDKs space their immediate reconnections by up to this. */
const reconnectGap = 1000;
/** The failed attempts after which an SDK may try again at once. */
const hurrying = ['token-error', 'turned-away'];

/** The connection: what the server knows of it, and the time limits that run on it. */
export class ConnectionModel extends Emitter {
  readonly timers = {
    connect: new Timer(),
    retry: new Timer(),
    suspend: new Timer(),
    close: new Timer(),
    idle: new Timer(),
  };
  /** What the latest CONNECTED gave. */
  id: string | null = null;
  key: string | null = null;
  ttl = defaultTtl;
  maxIdle = 0;
  connections = 0;
  keys = 0;
  /** The key that the next attempt is to resume with. Undefined where the features spec leaves that open. */
  resumeKey: string | null | undefined = null;
  /** Whether the application's last word was `close()`. */
  closedByUser = false;
  /** The hosts that were dialled since CONNECTING was entered, before this moment. */
  hostsTried: string[] = [];
  /** A new token may or may not have begun the round afresh. */
  roundUnsure = false;
  /** A 5xx has sent the client to a fallback host. */
  sentAway = false;
  /** On the live socket: the client has sent CLOSE, and the IDs of its unanswered pings. */
  closeAsked = false;
  pings: unknown[] = [];
  lastPingOpen = false;
  lastActive = 0;
  /** A further CONNECTED has shortened maxIdleInterval on the live socket. */
  idleShortened = false;
  /** CLOSING was entered from CONNECTED. */
  closingLive = false;
  /** The last thing that bears on whether to resume. */
  history = 'new';
  private socket: MockConnection | undefined;
  private lastLoss = -Infinity;
  private retries = { fewest: 0, most: 0 };
  private ttls = [defaultTtl];

  constructor(
    stage: Stage,
    handle: Datum,
    private readonly timeouts: Timeouts,
  ) {
    super(stage, handle, 'Connection', 'connection');
  }

  /** The newest attempt, if it is still unanswered. */
  get attempt(): MockConnection | undefined {
    const newest = this.stage.websocket.connections.at(-1);
    return newest?.state === 'pending' ? newest : undefined;
  }

  /** The socket that has had CONNECTED, unless the client has dialled since. */
  get live(): MockConnection | undefined {
    return this.socket?.state === 'open' && this.socket === this.stage.websocket.connections.at(-1)
      ? this.socket
      : undefined;
  }

  /** A socket that the client asked to close, and has left behind for another. */
  get abandoned(): MockConnection | undefined {
    return this.socket?.state === 'open' && this.closeAsked && !this.live ? this.socket : undefined;
  }

  get justLost(): boolean {
    return this.stage.world.now() - this.lastLoss <= reconnectGap;
  }

  /** The range of the delay before the retry that follows a failed attempt. */
  get retryDelays(): [number, number] {
    return retryDelays(this.timeouts.disconnectedRetryTimeout, this.retries.fewest + 1, this.retries.most + 1);
  }

  accepted(socket: MockConnection): void {
    [this.socket, this.closeAsked, this.pings, this.sentAway] = [socket, false, [], false];
  }

  /** Takes in the moment, before its invariants are checked. */
  absorb(): void {
    this.look();
    for (const { action, message, socket } of this.stage.seen.sent) {
      if (socket !== this.socket) continue;
      if (action === 'CLOSE') this.closeAsked = true;
      if (action === 'HEARTBEAT') this.lastPingOpen = this.pings.push(message.id) > 0;
    }
    const mayHaveDialledFirst = this.stage.seen.overlap && this.stage.seen.attempts.length > 0;
    if (this.reached('CLOSING', 'CLOSED', 'FAILED')) this.resumeKey = mayHaveDialledFirst ? undefined : null;
    // RTN14h has a suspended client resume, and RTN27d has it start afresh.
    else if (this.resumeKey && this.stage.world.now() - this.lastActive >= this.ttl) this.resumeKey = undefined;
    if (this.reached('CONNECTING')) [this.hostsTried, this.roundUnsure] = [[], false];
    this.history =
      this.entered.findLast((state) => ['CONNECTED', 'CLOSING', 'CLOSED', 'FAILED'].includes(state)) ?? this.history;
    if (this.reached('CLOSING')) this.closingLive = this.was === 'CONNECTED';
  }

  /** Starts and stops the time limits, once the moment has been checked against those that were running. */
  moveOn(cue: Cue): void {
    const { timers, timeouts, state } = this;
    const { attempts, tokenRequests, overlap } = this.stage.seen;
    const now = this.stage.world.now();
    const limit = now + timeouts.realtimeRequestTimeout;
    if (['authorize', 'token', 'late-token', 'token-error', 'overlap'].includes(cue.step))
      this.roundUnsure ||= this.hostsTried.length > 0;
    this.hostsTried.push(...attempts.map(({ url }) => url.hostname));
    if (state === 'CONNECTED') timers.idle.set(this.lastActive + this.maxIdle + timeouts.realtimeRequestTimeout);
    else timers.idle.clear();
    if (cue.step.startsWith('connected') || this.was === 'CONNECTED') this.ttls = [this.ttl];
    if (this.moved) {
      for (const timer of [timers.connect, timers.retry, timers.close]) timer.clear();
      this.trackSuspension(now, cue);
      if (state === 'CONNECTING') timers.connect.set(limit);
      if (state === 'CLOSING') timers.close.set(limit);
      if (state === 'SUSPENDED') timers.retry.set(now + timeouts.suspendedRetryTimeout);
      if (state === 'DISCONNECTED') this.awaitRetry(now, cue, overlap);
      const spaced = cue.step === 'time' && this.was === 'DISCONNECTED';
      if (this.was === 'CONNECTED' || spaced || hurrying.includes(cue.step)) this.lastLoss = now;
      if (this.reached('DISCONNECTED') || this.was === 'CONNECTED') this.retries.most++;
      if (cue.step === 'connect' || cue.step === 'authorize' || overlap) this.retries.fewest = 0;
      if (this.reached('CONNECTED', 'CLOSED', 'FAILED', 'SUSPENDED')) this.retries.fewest = 0;
      if (state === 'CONNECTED') this.retries.most = 0;
    } else if (state === 'CONNECTING' && (attempts.length + tokenRequests.length > 0 || cue.step === 'token')) {
      timers.connect.extend(limit);
    }
  }

  private awaitRetry(now: number, { step }: Cue, overlap: boolean): void {
    const [least, most] = this.retryDelays;
    if (this.was === 'CONNECTED' && !overlap && step !== 'token-expired')
      return this.timers.retry.set(now, now + reconnectGap);
    // The first retry after a loss, or after a token error, may be the immediate one.
    const immediate = this.was === 'CONNECTED' || overlap || hurrying.includes(step);
    this.timers.retry.set(immediate ? now : now + least, now + most);
    if (!immediate) this.retries.fewest++;
  }

  private trackSuspension(now: number, { step }: Cue): void {
    const { suspend } = this.timers;
    const { disconnectedRetryTimeout, realtimeRequestTimeout } = this.timeouts;
    if (this.reached('CLOSING', 'CLOSED', 'FAILED')) this.ttls = [this.ttl, defaultTtl];
    if (this.reached('CONNECTED', 'CLOSING', 'CLOSED', 'FAILED')) suspend.clear();
    if (this.state === 'SUSPENDED') return suspend.set(0);
    if (this.state !== 'CONNECTING' && this.state !== 'DISCONNECTED') return;
    // An SDK may look at the limit only when a retry fails.
    const latest = now + Math.max(...this.ttls) + 2 * disconnectedRetryTimeout + 4 * realtimeRequestTimeout;
    const since = this.was === 'CONNECTED' ? this.lastActive : now;
    if (!suspend.running) suspend.set(since + Math.min(...this.ttls), latest);
    // No clause says whether the application's own attempt starts the count afresh.
    else if (step !== 'time' && this.reached('CONNECTING')) suspend.extend(latest);
  }
}
