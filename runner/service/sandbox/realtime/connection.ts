import type { App } from '../apps/app.js';
import { endOfValidity } from '../auth/authenticate.js';
import { identify, identityOf, type Principal, sameSecret } from '../auth/principal.js';
import { type ErrorInfo, errorInfo, ServiceError } from '../errors.js';
import { randomId, SITE_CODE } from '../identifiers.js';
import { limits, overheads } from '../limits.js';
import { weight } from '../memory/measure.js';
import { Retained } from '../memory/retained.js';
import { Action } from '../wire/constants.js';
import type { Attachment } from './attachment.js';
import type { Transport } from './transport.js';

type Timer = 'reauth' | 'token' | 'presence' | 'state';

const SHORTEST_PRESENCE_GRACE = 1000;

export const connectionKeyPattern = /^[\w-]{12}![\w-]{16}-\d+$/;

/** What survives the loss of a transport: the id, the acknowledgements given and, briefly, presence. */
export class Connection {
  readonly id = randomId(9);
  readonly app: App;
  readonly attachments = new Map<string, Attachment>();
  /** The ACK or NACK of each recent msgSerial, repeated if the client resends the message (RTN19a). */
  readonly answers: Retained<object>;
  transport: Transport | undefined;
  private secret = randomId(12);
  private generation = 0;
  private readonly resource: keyof App['openConnections'];
  private readonly timers = new Map<Timer, NodeJS.Timeout>();

  constructor(
    public principal: Principal<App>,
    secure: boolean,
  ) {
    this.app = principal.key.app;
    if (this.app.connections.size >= limits.connectionsPerApp) {
      throw new ServiceError('tooManyConnections', `An app has at most ${limits.connectionsPerApp} connections`);
    }
    this.app.memory.state.take(overheads.connection);
    this.answers = new Retained(this.app.memory.receipts, Infinity, limits.rememberedAcks);
    this.app.connections.set(this.id, this);
    this.resource = secure ? 'connections.tls' : 'connections.plain';
    this.app.stats.opened(this.resource, ++this.app.openConnections[this.resource]);
  }

  /** The key that the newest transport was given. */
  get key(): string {
    return `${this.id}!${this.secret}-${this.generation}`;
  }

  /** Each transport gets a new key. Earlier ones stay good, since the client may have missed a CONNECTED. */
  hasKey(key: string): boolean {
    return sameSecret(key.replace(/-\d+$/, ''), `${this.id}!${this.secret}`);
  }

  /** Hands the connection to another client instance, which the first cannot then take it back from. */
  recover(): void {
    this.secret = randomId(12);
    this.answers.clear();
  }

  bind(transport: Transport, principal: Principal<App>, error?: ErrorInfo): void {
    this.disconnect(new ServiceError('connectionReplaced', 'Another transport has taken over the connection'));
    this.cancel('state');
    this.transport = transport;
    this.generation++;
    this.authorize(principal, error);
  }

  /** RTC8: new credentials may give a connection an identity, but never change the one it has. */
  reauthorize(principal: Principal<App>): void {
    if (principal.key.app !== this.app)
      throw new ServiceError('incompatibleCredentials', 'The token is for another app');
    this.authorize(identify(principal, identityOf(this.principal)));
  }

  /** RTN22: asks for a new token shortly before this one ends, and disconnects when it does. */
  watchToken(): void {
    this.cancel('reauth', 'token');
    const end = endOfValidity(this.principal);
    if (!end || !this.transport) return;
    const left = end.at - Date.now();
    if (left <= 0) return this.disconnect(end.error());
    // A timer may fire a moment early, so it checks again.
    this.schedule('token', left, () => this.watchToken());
    const untilReauth = left - this.app.timings.reauthMargin;
    if (untilReauth > 0) this.schedule('reauth', untilReauth, () => this.requestReauth());
  }

  requestReauth(): void {
    this.cancel('reauth');
    this.transport?.send({ action: Action.AUTH });
  }

  /** Takes the place of any earlier attachment under the same name. */
  attach(attachment: Attachment): void {
    const { name, channel } = attachment;
    const previous = this.attachments.get(name);
    if (previous) channel.attachments.delete(previous);
    else if (this.attachments.size < limits.channelsPerConnection)
      this.app.memory.state.take(overheads.attachment + weight(name));
    else
      throw new ServiceError(
        'tooManyChannels',
        `A connection attaches to at most ${limits.channelsPerConnection} channels`,
      );
    this.attachments.set(name, attachment);
    channel.attachments.add(attachment);
  }

  detach(name: string): void {
    const attachment = this.attachments.get(name);
    if (!attachment) return;
    const { channel } = attachment;
    this.attachments.delete(name);
    this.app.memory.state.adjust(-overheads.attachment - weight(name));
    channel.attachments.delete(attachment);
    const stillAttached = [...this.attachments.values()].some((other) => other.channel === channel);
    if (!stillAttached) channel.presence.removeConnection(this.id);
    channel.occupancyChanged();
  }

  failChannel(name: string, error: unknown): void {
    this.detach(name);
    this.transport?.send({ action: Action.ERROR, channel: name, error: errorInfo(error) });
  }

  /** Ends the transport. The connection can be resumed. */
  disconnect(error?: ServiceError): void {
    const { transport } = this;
    if (!transport) return;
    this.transport = undefined;
    transport.end({ action: Action.DISCONNECTED, error: error?.info });

    const { remainPresentFor, connectionStateTtl } = this.app.timings;
    const requested = Number(transport.query.get('remainPresentFor') ?? NaN);
    const grace = Number.isNaN(requested) ? remainPresentFor : Math.max(requested, SHORTEST_PRESENCE_GRACE);
    this.cancel('reauth', 'token');
    this.schedule('state', connectionStateTtl, () => this.dispose());
    this.schedule('presence', Math.min(grace, connectionStateTtl), () => {
      for (const { name, live } of this.attachments.values()) if (!live) this.detach(name);
    });
  }

  fail(error: unknown): void {
    this.dispose({ action: Action.ERROR, error: errorInfo(error) });
  }

  /** Ends the connection for good. */
  dispose(lastFrame: object = { action: Action.DISCONNECTED }): void {
    const { transport } = this;
    this.transport = undefined;
    if (this.app.connections.delete(this.id)) {
      this.app.memory.state.adjust(-overheads.connection);
      this.app.openConnections[this.resource]--;
    }
    this.answers.clear();
    this.cancel(...this.timers.keys());
    for (const name of this.attachments.keys()) this.detach(name);
    transport?.end(lastFrame);
  }

  private authorize(principal: Principal<App>, error?: ErrorInfo): void {
    this.principal = principal;
    const { connectionStateTtl, maxIdleInterval, objectsGcGracePeriod } = this.app.timings;
    const connectionDetails = {
      clientId: principal.clientId,
      connectionKey: this.key,
      maxMessageSize: limits.messageSize,
      maxFrameSize: limits.frameSize,
      connectionStateTtl,
      maxIdleInterval,
      objectsGCGracePeriod: objectsGcGracePeriod,
      serverId: 'uts-sandbox',
      siteCode: SITE_CODE,
    };
    this.transport?.send({ action: Action.CONNECTED, connectionId: this.id, connectionDetails, error });
    for (const attachment of this.attachments.values()) {
      const { name, live } = attachment;
      if (attachment.reauthorize()) continue;
      if (live)
        this.failChannel(name, new ServiceError('notPermitted', `The new token does not permit channel "${name}"`));
      else this.detach(name);
    }
    this.watchToken();
  }

  private schedule(name: Timer, delay: number, action: () => void): void {
    this.cancel(name);
    this.timers.set(name, setTimeout(action, delay).unref());
  }

  private cancel(...names: Timer[]): void {
    for (const name of names) clearTimeout(this.timers.get(name));
  }
}
