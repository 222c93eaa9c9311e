import { appendFileSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { decodeHandshake, type Handshake, protocolVersion } from './handshake.js';
import type { DriverCommand, Ended } from './pipe-messages.js';
import { Pipe, realNow } from './pipe.js';
import { excerpt, integer, isObject, type Json, object, ProtocolViolation, string, wrong } from './shape.js';

/** Starting a runtime and loading an SDK may take longer than a short `--timeout` allows a test. */
export const leastStartLimitMs = 60_000;
const exitGraceMs = 2000;

export class DriverError extends Error {
  override readonly name = 'DriverError';

  /** @param rpcCode The code of the driver's error response, if it sent one. */
  constructor(
    problem: string,
    stderr: string,
    readonly rpcCode?: number,
  ) {
    super(`The driver ${problem}.${stderr.trim() ? `\nIts stderr:\n${stderr.trimEnd()}` : ''}`);
  }
}

/** Serves one session's share of the driver's messages. It returns the result of a request. */
export type Listener = (method: string, params: Json) => Json | undefined;

/** Lock-step JSON-RPC with one driver process. */
export class Connection {
  readonly handshake: Handshake;
  readonly listeners = new Map<number, Listener>();
  /** It has gone wrong in some way, and takes no new session. */
  retired = false;
  /** Why it can no longer be used at all. */
  failure: Error | undefined;
  private readonly pipe: Pipe;
  private readonly logFile = process.env.UTS_DRIVER_LOG;
  private lastId = 0;

  /** @param timeoutMs The limit on each request. With 0 there is none, and the driver's stderr is shown. */
  constructor(
    thread: Worker,
    driver: DriverCommand,
    private readonly timeoutMs: number,
  ) {
    const debugging = timeoutMs === 0;
    const env = debugging ? { ...driver.env, UTS_DEBUG: '1' } : driver.env;
    this.pipe = new Pipe(thread, { ...driver, env }, debugging);
    if (debugging && this.pipe.pid) appendFileSync(2, `The driver is process ${this.pipe.pid}.\n`);
    try {
      const limitMs = timeoutMs && Math.max(timeoutMs, leastStartLimitMs);
      this.handshake = this.request('initialize', { protocolVersion }, decodeHandshake, limitMs);
    } catch (error) {
      this.pipe.stop(0);
      throw error;
    }
  }

  request<T>(method: string, params: Json, decode: (result: Json) => T, limitMs = this.timeoutMs): T {
    if (this.failure) throw this.failure;
    if (method === 'open' && this.listeners.size <= 1) this.pipe.forgetStderr();
    const id = ++this.lastId;
    let response: Json;
    try {
      this.write({ id, method, params });
      response = this.awaitResponse(limitMs);
      if (response.id !== id) wrong(response.id, "a response's id", String(id));
      if (response.error === undefined) return decode(object(response.result, 'result'));
      object(response.error, 'error');
    } catch (error) {
      throw this.fail(error as Error, method, params);
    }
    this.retired = true;
    const { code, message } = response.error as Json;
    throw new DriverError(
      `failed in ${describe(method, params)}: ${String(message)}`,
      this.pipe.stderr(),
      Number(code),
    );
  }

  /** What the driver says, unasked, within `ms`. */
  overhear(ms: number): string | undefined {
    return this.pipe.read(realNow() + ms);
  }

  /** Whether it can take a new session. Between sessions a driver is alive and silent. */
  usable(): boolean {
    if (!this.retired && this.listeners.size === 0) this.retired = this.overhear(0) !== undefined || !!this.pipe.ended;
    return !this.retired;
  }

  close(graceMs = exitGraceMs): Ended {
    this.retired = true;
    this.failure ??= new Error('The driver has been closed.');
    return this.pipe.stop(graceMs);
  }

  private awaitResponse(limitMs: number): Json {
    let deadline = limitMs === 0 ? Infinity : realNow() + limitMs;
    for (;;) {
      const line = realNow() > deadline ? undefined : this.pipe.read(deadline);
      if (line === undefined)
        throw new ProtocolViolation(this.pipe.ended?.how ?? `did not answer within ${limitMs} ms`);
      this.log('←', line);
      const message = parse(line);
      if (message.method === undefined) return message;
      const began = realNow();
      this.serve(message);
      if (message.id !== undefined) deadline += realNow() - began;
    }
  }

  private serve(message: Json): void {
    const method = string(message.method, 'method');
    const params = object(message.params, `the params of ${method}`);
    const listener = this.listeners.get(integer(params.session, `the session of ${method}`));
    if (!listener) wrong(params.session, `the session of ${method}`, 'a session that is open');
    const isRequest = method === 'callback' || method === 'fetchNow';
    if (isRequest !== (message.id !== undefined)) {
      throw new ProtocolViolation(`sent ${method} ${isRequest ? 'without an id' : 'with an id'}`);
    }
    const result = listener(method, params);
    if (this.failure) throw this.failure;
    if (isRequest) this.write({ id: message.id, result });
  }

  /** The exchange cannot be resumed after any exception, the host's included. */
  private fail(error: Error, method: string, params: Json): Error {
    if (this.failure) return this.failure;
    const { stderr, unfinishedLine } = this.close(0);
    if (!(error instanceof ProtocolViolation)) return (this.failure = error);
    const unfinished = unfinishedLine && `, and left a line unfinished: ${JSON.stringify(unfinishedLine)}`;
    return (this.failure = new DriverError(`${error.message} (in ${describe(method, params)})${unfinished}`, stderr));
  }

  private write(message: Json): void {
    const line = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.log('→', line);
    this.pipe.write(line);
  }

  private log(arrow: string, line: string): void {
    if (this.logFile) appendFileSync(this.logFile, `${this.pipe.pid} ${arrow} ${line}\n`);
  }
}

function parse(line: string): Json {
  try {
    const message: unknown = JSON.parse(line);
    if (isObject(message) && message.jsonrpc === '2.0') return message;
  } catch {
    // Reported below, as any other line that is not a message.
  }
  throw new ProtocolViolation(
    `printed ${JSON.stringify(excerpt(line))} on stdout, which is not a JSON-RPC 2.0 message`,
  );
}

function describe(method: string, { type, name, expression }: Json): string {
  if (isObject(expression)) return [expression.kind, expression.name].filter(Boolean).join(' ');
  return type === undefined ? method : `${method} ${[type, name].filter(Boolean).join('.')}`;
}
