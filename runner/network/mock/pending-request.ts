import { contentTypes, decodeWire, encodeWire, formatOf } from '../wire.js';
import type { HeaderList, HttpRequest, NetworkFault } from '../../sdk/index.js';
import type { Link } from '../link.js';

export function header(headers: HeaderList, name: string): string | undefined {
  return Object.entries(headers).find(([given]) => given.toLowerCase() === name)?.[1];
}

/** An HTTP request that the SDK has made, and that the test answers. */
export class PendingRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: HeaderList;
  readonly body: Uint8Array;
  readonly timestamp: number;
  /** True once the test has decided the outcome, even if that is silence. */
  answered = false;
  /** True once a response has gone to the SDK, which takes no second one. */
  responded = false;

  constructor(
    private readonly request: HttpRequest,
    private readonly link: Link,
  ) {
    this.method = request.method;
    this.url = new URL(request.url);
    // Every HTTP library adds Host below the point where adapters intercept.
    this.headers = header(request.headers, 'host') ? request.headers : { ...request.headers, host: this.url.host };
    this.body = request.body;
    this.timestamp = link.now();
  }

  get id(): number {
    return this.request.id;
  }

  /** The body, decoded by the request's own Content-Type. */
  json(): unknown {
    return decodeWire(this.body, formatOf(header(this.headers, 'content-type')));
  }

  /**
   * Text and bytes are sent as they are. Anything else is encoded by the Content-Type in `headers` or, without one,
   * in the format that the request accepts.
   */
  respondWith(status: number, body: unknown = null, headers: HeaderList = {}): void {
    const stated = header(headers, 'content-type');
    const format = formatOf(stated ?? header(this.headers, 'accept'));
    const raw = typeof body === 'string' || body instanceof Uint8Array;
    const encoded = body === null ? '' : raw ? body : encodeWire(body, format);
    const implied = typeof body === 'string' ? 'text/plain' : contentTypes[format];
    this.answered = this.responded = true;
    this.link.deliver({
      type: 'http.response',
      id: this.request.id,
      status,
      headers: stated === undefined ? { 'content-type': implied, ...headers } : headers,
      body: typeof encoded === 'string' ? Buffer.from(encoded) : encoded,
    });
  }

  respondWithDelay(ms: number, status: number, body?: unknown, headers?: HeaderList): void {
    this.answered = true;
    this.link.after(ms, () => this.respondWith(status, body, headers));
  }

  /** Never answers, so that the SDK's own time limit is what ends the request. */
  respondWithTimeout(): void {
    this.answered = true;
  }

  respondWithFault(fault: NetworkFault): void {
    this.answered = true;
    this.link.deliver({ type: 'http.error', id: this.request.id, fault });
  }
}
