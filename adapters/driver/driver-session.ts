import type {
  Datum,
  Fields,
  Handle,
  Host,
  Inbound,
  Member,
  Outcome,
  Session,
  SessionOptions,
} from '../../runner/sdk/index.js';
import type { Native, NativeCompletion, NativeOutcome } from './binding/native.js';
import type { Connection } from './connection.js';
import { decodeHttpRequest, decodeOutbound, encodeInbound } from './event-codec.js';
import { boolean, integer, type Json, list, number, string, wrong } from './shape.js';
import {
  decodeCompletion,
  decodeFields,
  decodeHandle,
  decodeOutcome,
  decodeValue,
  encodeCompletion,
  encodeFields,
  encodeValue,
} from './value-codec.js';

const ignore = (): void => {};
let lastSession = 0;

/** A host whose callbacks may answer with expressions. */
export type NativeHost = Omit<Host, 'callback'> & {
  callback(id: number, args: Datum[]): NativeCompletion | { kind: 'pending'; id: number };
};

export class DriverSession implements Session {
  private readonly id = ++lastSession;
  private idle = false;
  /** What has been read since the SDK last ran. */
  private readonly reads = new Map<string, NativeOutcome>();
  private closing = false;

  constructor(
    private readonly connection: Connection,
    private readonly host: NativeHost,
    { seed, now, plugins }: SessionOptions,
  ) {
    connection.listeners.set(this.id, (method, params) => this.serve(method, params));
    try {
      this.request('open', { seed: seed >>> 0, now, plugins }, ignore);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  construct(type: string, fields: Fields, loan?: number): Outcome {
    return this.request('construct', { type, fields: encodeFields(fields), loan }, decodeOutcome);
  }

  get({ target, type, name }: Member): Outcome {
    return this.read('get', { target, type, name });
  }

  set({ target, type, name }: Member, value: Datum): Outcome {
    return this.request('set', { target, type, name, value: encodeValue(value) }, decodeOutcome);
  }

  call({ target, type, name }: Member, args: Fields, loan?: number): Outcome {
    return this.request('call', { target, type, name, args: encodeFields(args), loan }, decodeOutcome);
  }

  /** `reads` promises that the expression changes nothing. */
  evaluate(expression: Native, reads: boolean): NativeOutcome {
    const params = { expression: encodeValue(expression) };
    return reads ? this.read('evaluate', params) : this.request('evaluate', params, decodeOutcome);
  }

  recall(loan: number): { before: Fields; now: Fields } | undefined {
    if (!this.connection.handshake.recalls) return undefined;
    return this.request('recall', { loan }, ({ before, now }) => ({
      before: decodeFields(before, 'result.before'),
      now: decodeFields(now, 'result.now'),
    }));
  }

  watch(target: Handle): void {
    this.request('watch', { target }, ignore);
  }

  deliver(event: Inbound): void {
    this.request('deliver', { event: encodeInbound(event) }, ignore);
  }

  resolve(id: number, completion: NativeCompletion): void {
    this.request('resolve', { id, completion: encodeCompletion(completion) }, ignore);
  }

  step(): boolean {
    if (!this.idle || this.connection.failure)
      this.request('step', {}, (result) => boolean(result.idle, 'result.idle'));
    return this.idle;
  }

  advance(ms: number): number {
    return this.request('advance', { ms }, (result) => {
      const moved = number(result.ms, 'result.ms');
      return moved >= 0 && moved <= ms ? moved : wrong(moved, 'result.ms', `between 0 and the ${ms} asked for`);
    });
  }

  echo(value: Datum): Datum {
    return this.request('echo', { value: encodeValue(value) }, (result) => decodeValue(result.value, 'result.value'));
  }

  close(): void {
    if (this.closing) return;
    this.closing = true;
    try {
      if (!this.connection.failure) this.request('close', {}, ignore);
    } finally {
      this.release();
    }
  }

  private release(): void {
    const { connection } = this;
    connection.listeners.delete(this.id);
    if (connection.retired && connection.listeners.size === 0) connection.close();
  }

  private read(method: string, params: Json): NativeOutcome {
    const key = JSON.stringify(params);
    const known = this.connection.failure ? undefined : this.reads.get(key);
    const outcome = known ?? this.request(method, params, decodeOutcome, true);
    if (this.idle && outcome.kind === 'value') this.reads.set(key, outcome);
    return outcome;
  }

  private request<T>(method: string, params: Json, decode: (result: Json) => T, reads = false): T {
    return this.connection.request(method, { session: this.id, ...params }, (result) => {
      this.idle = result.idle === true;
      if (!reads || !this.idle) this.reads.clear();
      return decode(result);
    });
  }

  private serve(method: string, params: Json): Json | undefined {
    this.idle = false;
    this.reads.clear();
    if (method === 'callback') return this.callback(params);
    if (method === 'fetchNow') {
      const request = decodeHttpRequest(params.request, 'fetchNow.request');
      if (this.closing) return { type: 'http.error', id: request.id, fault: 'reset' };
      return encodeInbound(this.host.fetchNow(request));
    }
    if (!this.closing) this.notify(method, params);
    return undefined;
  }

  private callback(params: Json): Json {
    if (this.closing) return { kind: 'value', value: null };
    const args = list(params.args, 'callback.args').map((arg, index) => decodeValue(arg, `callback.args[${index}]`));
    const answer = this.host.callback(integer(params.id, 'callback.id'), args);
    return answer.kind === 'pending' ? answer : encodeCompletion(answer);
  }

  private notify(method: string, params: Json): void {
    const { host } = this;
    switch (method) {
      case 'send':
        return host.send(decodeOutbound(params.event, 'send.event'));
      case 'completed':
        return host.completed(
          integer(params.id, 'completed.id'),
          decodeCompletion(params.completion, 'completed.completion'),
        );
      case 'stateChanged':
        return host.stateChanged(
          decodeHandle(params.target, 'stateChanged.target'),
          string(params.state, 'stateChanged.state'),
        );
      case 'uncaught':
        return host.uncaught(
          string(params.message, 'uncaught.message'),
          boolean(params.fatal, 'uncaught.fatal'),
          params.stack === undefined ? undefined : string(params.stack, 'uncaught.stack'),
        );
      default:
        wrong(method, 'a method', 'send, completed, stateChanged, uncaught, callback or fetchNow');
    }
  }
}
