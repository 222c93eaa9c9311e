import type { PendingRequest } from './pending-request.js';

/** The opening of the connection that carries one request. */
export class HttpConnectionAttempt {
  readonly host: string;
  readonly port: number;
  readonly tls: boolean;
  private accepted = false;

  constructor(
    readonly request: PendingRequest,
    private readonly onAccepted: () => void,
  ) {
    this.host = request.url.hostname;
    this.tls = request.url.protocol === 'https:';
    this.port = Number(request.url.port || (this.tls ? 443 : 80));
  }

  respondWithSuccess(): void {
    if (this.accepted) return;
    this.accepted = true;
    this.onAccepted();
  }

  respondWithRefused(): void {
    this.request.respondWithFault('refused');
  }

  respondWithDnsError(): void {
    this.request.respondWithFault('dns');
  }

  respondWithTimeout(): void {
    this.request.respondWithTimeout();
  }
}

export interface MockHttpHandlers {
  /** Without it, every connection opens. */
  onConnectionAttempt?: (attempt: HttpConnectionAttempt) => void;
  onRequest?: (request: PendingRequest) => void;
}

interface Stub {
  matches(request: PendingRequest): boolean;
  answer(request: PendingRequest): void;
}

/** Stands in for every HTTP server. A request that nothing answers stays open. */
export class MockHttp {
  readonly attempts: HttpConnectionAttempt[] = [];
  /** The requests whose connection opened. */
  readonly requests: PendingRequest[] = [];
  private readonly stubs: Stub[] = [];

  constructor(readonly handlers: MockHttpHandlers = {}) {}

  /** Answers one later request: the first that matches. Queued answers come before `onRequest`. */
  queue(answer: Stub['answer'], matches: Stub['matches'] = () => true): void {
    this.stubs.push({ answer, matches });
  }

  /** Forgets what was captured and queued. The handlers stay. */
  reset(): void {
    this.attempts.length = this.requests.length = this.stubs.length = 0;
  }

  receive(request: PendingRequest): void {
    const attempt = new HttpConnectionAttempt(request, () => this.serve(request));
    this.attempts.push(attempt);
    if (this.handlers.onConnectionAttempt) this.handlers.onConnectionAttempt(attempt);
    else attempt.respondWithSuccess();
  }

  private serve(request: PendingRequest): void {
    this.requests.push(request);
    const index = this.stubs.findIndex((stub) => stub.matches(request));
    if (index >= 0) this.stubs.splice(index, 1)[0]?.answer(request);
    else this.handlers.onRequest?.(request);
  }
}
