import type { HttpConnectionAttempt, PendingRequest } from '../../../network/index.js';
import type { Stage } from '../walk/stage.js';
import type { Call } from './calls.js';
import { Timer } from './timer.js';

/** The default of httpMaxRetryCount and httpMaxRetryDuration. */
const limits = { retries: 3, durationMs: 15_000 };

/** A REST client's one call under way, and the fallback host that it remembers. */
export class RestModel {
  call: Call | undefined;
  /** The connection that awaits the server, and its request once the server has read that. */
  attempt: HttpConnectionAttempt | undefined;
  request: PendingRequest | undefined;
  readonly timer = new Timer();
  firstRequest: PendingRequest | undefined;
  /** The hosts that the call has tried since it last began from the primary. */
  tried: string[] = [];
  /** The call began at a remembered host, and has not been to another. */
  atRemembered = false;
  renewed = false;
  /** The last call failed at a fallback host. */
  failedOnFallback = false;
  /** No clause says which host comes next, or how many retries are left. */
  open = false;
  remembered: { host: string; from: number; to: number } | undefined;
  private began = 0;

  constructor(
    private readonly stage: Stage,
    readonly fallbacks: string[],
    private readonly timeoutMs: number,
  ) {}

  begin(call: Call): void {
    [this.call, this.tried, this.renewed, this.firstRequest] = [call, [], false, undefined];
    this.began = this.stage.world.now();
  }

  get untried(): string[] {
    return this.fallbacks.filter((host) => !this.tried.includes(host));
  }

  get mayRetry(): boolean | undefined {
    if (this.fallbacks.length === 0) return false;
    if (this.open || this.stage.world.now() - this.began >= limits.durationMs) return undefined;
    return this.atRemembered || (this.untried.length > 0 && this.tried.length <= limits.retries);
  }

  /** Which host a new call is to go to first. */
  get firstHost(): 'primary' | 'remembered' | undefined {
    const now = this.stage.world.now();
    if (this.open) return undefined;
    if (!this.remembered || now > this.remembered.to) return 'primary';
    return now < this.remembered.from ? 'remembered' : undefined;
  }

  moveOn(): void {
    const { httpAttempts, requests } = this.stage.seen;
    this.firstRequest ??= requests[0];
    this.request = requests[0] ?? this.request;
    for (const attempt of httpAttempts) {
      if (this.atRemembered) [this.tried, this.remembered] = [[], undefined];
      this.atRemembered = this.call?.fresh === true && this.fallbacks.includes(attempt.host);
      this.tried.push(attempt.host);
      [this.attempt, this.request] = [attempt, undefined];
      this.timer.set(this.stage.world.now() + this.timeoutMs);
    }
    if (!this.call?.completion) return;
    this.failedOnFallback = this.call.outcome === 'failed' && this.fallbacks.includes(this.tried.at(-1) ?? '');
    this.call = this.attempt = this.request = undefined;
    this.atRemembered = false;
    this.timer.clear();
  }
}
