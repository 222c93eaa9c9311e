import { contentTypes, encodeJson, encodeMsgpack, type Format } from '../../network/index.js';
import type {
  CallbackDatum,
  Completion,
  Datum,
  Fields,
  Handle,
  Host,
  HttpReply,
  HttpRequest,
  Inbound,
  Outbound,
  Outcome,
  Sdk,
  Session,
  SessionOptions,
} from '../../sdk/index.js';
import { demand, Mismatch, show, Skipped } from './check.js';
import { asHandle, asName, record, tagged } from './data.js';

export const startTime = 1_700_000_000_000;
export const key = 'app.key:secret';

/** An SDK may be for REST alone. */
export class NoRealtime extends Skipped {}

export type Response = Extract<HttpReply, { type: 'http.response' }>;

export function response(id: number, status: number, value: unknown, format: Format = 'json'): Response {
  const body = format === 'json' ? new TextEncoder().encode(encodeJson(value)) : encodeMsgpack(value);
  return { type: 'http.response', id, status, headers: { 'content-type': contentTypes[format] }, body };
}

function present(outcome: Outcome): Exclude<Outcome, { reason: string }> {
  if (outcome.kind === 'missing' || outcome.kind === 'unsupported') throw new Skipped(outcome.reason);
  return outcome;
}

/** A session with a host that writes down all that it is told. */
export class Probe {
  readonly session: Session;
  readonly sent: Outbound[] = [];
  readonly fetched: HttpRequest[] = [];
  readonly states: { id: number; state: string }[] = [];
  readonly calls: { id: number; args: Datum[] }[] = [];
  readonly uncaught: { message: string; fatal: boolean }[] = [];
  /** How far the clock has moved. */
  elapsed = 0;
  onCallback: Host['callback'] = () => ({ kind: 'value', value: null });
  onFetch: Host['fetchNow'] = ({ id }) => ({ type: 'http.error', id, fault: 'refused' });
  private readonly completions = new Map<number, Completion>();

  constructor(sdk: Sdk, options: Partial<SessionOptions> = {}) {
    const host: Host = {
      send: (event) => void this.sent.push(event),
      fetchNow: (request) => (this.fetched.push(request), this.onFetch(request)),
      callback: (id, args) => (this.calls.push({ id, args }), this.onCallback(id, args)),
      completed: (id, completion) => {
        if (this.completions.has(id)) throw new Error(`operation ${id} completed twice`);
        this.completions.set(id, completion);
      },
      stateChanged: ({ id }, state) => void this.states.push({ id, state: state.toLowerCase() }),
      uncaught: (message, fatal) => void this.uncaught.push({ message, fatal }),
    };
    this.session = sdk.open(host, { seed: 1, now: startTime, ...options });
  }

  async settle(): Promise<void> {
    for (let turn = 0; !(await this.session.step()); turn++) {
      demand(turn < 1000, 'step never answers that the SDK is idle');
    }
  }

  async deliver(event: Inbound): Promise<void> {
    this.session.deliver(event);
    await this.settle();
  }

  /** Lets `ms` pass, or less if `done` comes true. */
  async wait(ms: number, done = (): boolean => false): Promise<void> {
    await this.settle();
    for (let left = ms, turn = 0; left > 0 && !done(); turn++) {
      demand(turn < 5000, 'advance does not move the clock');
      const moved = this.session.advance(left);
      left -= moved;
      this.elapsed += moved;
      await this.settle();
    }
  }

  ended(outcome: Outcome): Completion | undefined {
    const started = present(outcome);
    return started.kind === 'pending' ? this.completions.get(started.id) : started;
  }

  async completion(outcome: Outcome): Promise<Completion> {
    if (outcome.kind === 'pending') await this.settle();
    const completion = this.ended(outcome);
    demand(completion, 'the SDK is idle, but a pending operation has not completed');
    return completion;
  }

  async value(outcome: Outcome): Promise<Datum> {
    const completion = await this.completion(outcome);
    if (completion.kind === 'value') return completion.value;
    const { error } = completion;
    const target = tagged(error);
    const message =
      target?.kind === 'handle' ? this.session.get({ target, type: 'Error', name: 'message' }) : undefined;
    throw new Mismatch(`the SDK threw ${show(message?.kind === 'value' ? message.value : error)}`);
  }

  async client(type: 'RestClient' | 'RealtimeClient', fields: Fields = { key }, format?: Format): Promise<Handle> {
    const options = record('ClientOptions', { useBinaryProtocol: format === 'msgpack', ...fields });
    const made = this.session.construct(type, { options });
    if (type === 'RealtimeClient' && 'reason' in made && 'reason' in this.bareRealtime())
      throw new NoRealtime(made.reason);
    return asHandle(await this.value(made), type);
  }

  /** A member of a handle or a record. */
  async read(owner: Datum, name: string): Promise<Datum> {
    const target = tagged(owner);
    if (target?.kind === 'record') return target.fields[name] ?? null;
    demand(target?.kind === 'handle', `${show(owner)} is not an object, so it has no ${name}`);
    return this.value(this.session.get({ target, type: target.types[0] ?? '', name }));
  }

  async part(owner: Datum, name: string, type: string): Promise<Handle> {
    return asHandle(await this.read(owner, name), type);
  }

  call(target: Handle, name: string, args: Fields = {}, loan?: number): Outcome {
    return present(this.session.call({ target, type: target.types[0] ?? '', name }, args, loan));
  }

  async channel(client: Handle, name = 'a', more: Fields = {}): Promise<Handle> {
    const family = client.types.includes('RealtimeClient') ? 'Realtime' : 'Rest';
    const channels = await this.part(client, 'channels', 'Channels');
    return asHandle(await this.value(this.call(channels, 'get', { name, ...more })), `${family}Channel`);
  }

  events<Type extends Outbound['type']>(type: Type): Extract<Outbound, { type: Type }>[] {
    return this.sent.filter((sent): sent is Extract<Outbound, { type: Type }> => sent.type === type);
  }

  /** The latest event of this type, once the SDK has settled. */
  async outbound<Type extends Outbound['type']>(type: Type): Promise<Extract<Outbound, { type: Type }>> {
    await this.settle();
    const event = this.events(type).at(-1);
    demand(event, `no ${type} event was sent`);
    return event;
  }

  async respond(status: number, value: unknown, format?: Format): Promise<void> {
    this.session.deliver(response((await this.outbound('http.request')).id, status, value, format));
  }

  /** This field of the argument of each call that a function has had. */
  async heard({ id }: CallbackDatum, field: string): Promise<Datum[]> {
    const values: Datum[] = [];
    for (const { args } of this.calls.filter((call) => call.id === id))
      values.push(asName(await this.read(args[0] ?? null, field)));
    return values;
  }

  statesOf({ id }: Handle): string[] {
    return this.states.filter((each) => each.id === id).map(({ state }) => state);
  }

  private bareRealtime(): Outcome {
    return this.session.construct('RealtimeClient', { options: record('ClientOptions', { key }) });
  }
}
