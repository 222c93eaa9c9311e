import { STATUS_CODES } from 'node:http';
import { arrayBufferOf } from '../bytes.js';
import { exchange, type Reply, type Response } from '../exchange.js';
import type { Machine } from '../surroundings.js';
import { pageUrl, readableHeaders, redirects, webRequest } from './requests.js';
import { Target } from './target.js';

const states = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };
const { UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE } = states;

const invalidState = (message: string): DOMException => new DOMException(message, 'InvalidStateError');

/** Stands in for XMLHttpRequest. A body arrives in one piece. */
export function createXhr(machine: Machine, inPage: boolean): unknown {
  const { loop, gaps } = machine;

  class XMLHttpRequest extends Target {
    readyState = UNSENT;
    responseType = '';
    withCredentials = false;
    timeout = 0;
    #method = 'GET';
    #url = pageUrl;
    #headers = new Headers();
    #response: Response | undefined;
    #abandon: (() => void) | undefined;
    #timer: unknown;

    constructor() {
      super(loop);
    }

    get status(): number {
      return this.#response?.status ?? 0;
    }

    get statusText(): string {
      return STATUS_CODES[this.status] ?? '';
    }

    get responseURL(): string {
      return this.#response?.request.url.href ?? '';
    }

    get responseText(): string {
      if (!['', 'text'].includes(this.responseType)) throw invalidState('The responseType is not text.');
      return this.readyState >= LOADING ? new TextDecoder().decode(this.#response?.body) : '';
    }

    get response(): unknown {
      if (['', 'text'].includes(this.responseType)) return this.responseText;
      if (this.responseType !== 'arraybuffer') gaps.found('XMLHttpRequest', `the responseType ${this.responseType}`);
      return this.readyState === DONE && this.#response ? arrayBufferOf(this.#response.body) : null;
    }

    getResponseHeader(name: string): string | null {
      return new Map(readableHeaders(this.#response?.headers ?? {})).get(name.toLowerCase()) ?? null;
    }

    getAllResponseHeaders(): string {
      return readableHeaders(this.#response?.headers ?? {})
        .map(([name, value]) => `${name}: ${value}\r\n`)
        .join('');
    }

    open(method: string, url: string, asynchronous = true): void {
      if (!asynchronous) gaps.found('XMLHttpRequest', 'a synchronous request');
      if (!URL.canParse(url, pageUrl.href)) throw new DOMException('Invalid URL', 'SyntaxError');
      this.#stop();
      this.#method = /^(delete|get|head|options|post|put)$/i.test(method) ? method.toUpperCase() : method;
      this.#url = new URL(url, pageUrl);
      this.#headers = new Headers();
      this.#response = undefined;
      this.#enter(OPENED);
    }

    setRequestHeader(name: string, value: string): void {
      this.#requireUnsent();
      this.#headers.append(name, value);
    }

    send(body?: unknown): void {
      this.#requireUnsent();
      const content = ['GET', 'HEAD'].includes(this.#method) ? null : body;
      const request = webRequest(inPage, this.#method, this.#url, this.#headers, content);
      this.#abandon = exchange(machine, request, redirects, (reply) => this.#receive(reply));
      if (this.timeout > 0) this.#timer = loop.setTimeout(() => this.#fail('timeout'), this.timeout);
      this.fire('loadstart');
    }

    abort(): void {
      if (this.#abandon) this.#fail('abort');
      if (this.readyState !== DONE) return;
      this.readyState = UNSENT;
      this.#response = undefined;
    }

    #requireUnsent(): void {
      if (this.readyState !== OPENED || this.#abandon) throw invalidState("The object's state must be OPENED.");
    }

    #receive(reply: Reply): void {
      if ('fault' in reply) return this.#fail('error');
      this.#response = reply;
      // A handler may abort the request at any state.
      this.#enter(HEADERS_RECEIVED);
      if (this.#abandon && reply.body.length > 0) this.#enter(LOADING);
      if (this.#abandon && reply.body.length > 0) this.fire('progress');
      if (this.#abandon) this.#end('load');
    }

    #fail(event: string): void {
      this.#response = undefined;
      this.#end(event);
    }

    #end(event: string): void {
      this.#stop();
      this.#enter(DONE);
      this.fire(event);
      this.fire('loadend');
    }

    #stop(): void {
      this.#abandon?.();
      this.#abandon = undefined;
      loop.clearTimer(this.#timer);
    }

    #enter(state: number): void {
      this.readyState = state;
      this.fire('readystatechange');
    }
  }

  Object.assign(XMLHttpRequest.prototype, states);
  gaps.mark(XMLHttpRequest.prototype, 'XMLHttpRequest', 'upload responseXML overrideMimeType');
  return Object.assign(XMLHttpRequest, states);
}
