import type { PendingRequest } from '../../../network/index.js';
import { fixedToken, type Timeouts } from '../walk/options.js';
import type { Plain } from '../walk/plain.js';
import type { Stage } from '../walk/stage.js';
import type { Setup } from '../walk/walk.js';
import type { ConnectionModel } from './connection.js';
import type { Cue } from './cue.js';

export const tokenLifeMs = 86_400_000;

/** The tokens that the client has been given, and its requests for more. */
export class AuthModel {
  /** The token that the client is to use. Undefined where a race leaves that open. */
  token: string | null | undefined;
  rejected: string | undefined;
  /** How many token errors there have been since the client was last connected. */
  tokenErrors = 0;
  /** The unanswered requests to the authUrl. One is `current` until the connection moves on or another is made. */
  requests: { request: PendingRequest; current: boolean }[] = [];
  readonly made: PendingRequest[] = [];
  /** An AUTH awaits the server's answer. */
  authAsked = false;
  /** A request to the authUrl was unanswered when the moment began. */
  awaited = false;
  /** The token that was just rejected was itself the immediate answer to a token error. */
  renewedAtOnce = false;
  private lastError = -1;
  private interrupted = false;
  private issued = 0;

  constructor(
    private readonly stage: Stage,
    private readonly setup: Setup,
    private readonly timeouts: Timeouts,
  ) {
    this.token = setup.auth === 'token' ? fixedToken : null;
  }

  /** A request has been overtaken. No clause says what its failure is to do, so the server answers it well, and before time passes. */
  get raced(): boolean {
    return this.requests.some(({ current }) => !current);
  }

  /** A new token: bare, or as TokenDetails where it has to name the client. */
  issue(): string | Record<string, Plain> {
    const token = (this.token = `token-${++this.issued}`);
    const { clientId } = this.setup;
    const issued = this.stage.world.now();
    return clientId === null ? token : { token, clientId, issued, expires: issued + tokenLifeMs };
  }

  reject(): void {
    this.rejected = this.token ?? undefined;
    this.renewedAtOnce = this.tokenErrors++ > 0 && this.lastError === this.stage.world.now() && !this.interrupted;
    [this.lastError, this.interrupted] = [this.stage.world.now(), false];
  }

  absorb(connection: ConnectionModel, { step }: Cue): void {
    this.interrupted ||= ['connect', 'authorize', 'overlap', 'refused', 'turned-away'].includes(step);
    const { tokenRequests, abandoned, sent, overlap } = this.stage.seen;
    const now = this.stage.world.now();
    const limit = Math.min(this.timeouts.realtimeRequestTimeout, this.timeouts.httpRequestTimeout);
    this.awaited = this.requests.length > 0;
    if (connection.moved || tokenRequests.length > 0) for (const open of this.requests) open.current = false;
    this.requests = this.requests.filter(
      ({ request }) => !request.answered && !abandoned.includes(request.id) && now < request.timestamp + limit,
    );
    for (const request of tokenRequests) {
      if (request === 'callback') continue;
      this.made.push(request);
      this.token = undefined;
      this.requests.push({ request, current: this.requests.length === 0 && !overlap });
    }
    if (overlap && tokenRequests.length > 0) this.token = undefined;
    if (overlap || connection.reached('SUSPENDED', 'CLOSING', 'CLOSED', 'FAILED')) this.rejected = undefined;
    if (connection.moved) this.authAsked = false;
    if (sent.some(({ action, socket }) => action === 'AUTH' && socket === connection.live)) this.authAsked = true;
  }
}
