import { isDeepStrictEqual, inspect } from 'node:util';
import type {
  Completion,
  Datum,
  Fields,
  Handle,
  Host,
  Outbound,
  Outcome,
  RecordDatum,
  Sdk,
  Session,
  SessionOptions,
} from '../../sdk/index.js';

/** The SDK lacks what a check would need. That is for the specs to judge. */
export class Skipped extends Error {}

export interface Check<Subject> {
  title: string;
  run(subject: Subject): Promise<void> | void;
}

export const startTime = 1_700_000_000_000;

export function show(value: unknown): string {
  return inspect(value, { depth: 6, breakLength: Infinity, maxStringLength: 80, maxArrayLength: 20 });
}

export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

export function same(actual: unknown, expected: unknown, what: string): void {
  demand(isDeepStrictEqual(actual, expected), `${what} is ${show(actual)}, and should be ${show(expected)}`);
}

export function record(type: string, fields: Fields): RecordDatum {
  return { kind: 'record', type, fields };
}

function tagged(value: Datum): Exclude<Extract<Datum, object>, Uint8Array | Datum[]> | undefined {
  return typeof value === 'object' && value !== null && 'kind' in value ? value : undefined;
}

export function asHandle(value: Datum, type: string): Handle {
  const handle = tagged(value);
  demand(
    handle?.kind === 'handle' && handle.types.includes(type),
    `${show(value)} is not a handle with the type ${type}`,
  );
  return handle;
}

export function asMilliseconds(value: Datum): Datum {
  const time = tagged(value);
  return time?.kind === 'time' ? time.ms : value;
}

/** A session with a host that writes down all that it is told. */
export class Probe {
  readonly session: Session;
  readonly sent: Outbound[] = [];
  readonly states: string[] = [];
  onCallback: Host['callback'] = () => ({ kind: 'value', value: null });
  private readonly completions = new Map<number, Completion>();

  constructor(sdk: Sdk, options: Partial<SessionOptions> = {}) {
    const host: Host = {
      send: (event) => void this.sent.push(event),
      fetchNow: ({ id }) => ({ type: 'http.error', id, fault: 'refused' }),
      callback: (id, args) => this.onCallback(id, args),
      completed: (id, completion) => {
        demand(!this.completions.has(id), `operation ${id} completed twice`);
        this.completions.set(id, completion);
      },
      stateChanged: (_, state) => void this.states.push(state.toLowerCase()),
      uncaught: () => {},
    };
    this.session = sdk.open(host, { seed: 1, now: startTime, ...options });
  }

  async settle(): Promise<void> {
    for (let turn = 0; !(await this.session.step()); turn++) {
      demand(turn < 1000, 'step never answers that the SDK is idle');
    }
  }

  async completion(outcome: Outcome): Promise<Completion> {
    if (outcome.kind === 'missing' || outcome.kind === 'unsupported') throw new Skipped(outcome.reason);
    if (outcome.kind !== 'pending') return outcome;
    await this.settle();
    const completion = this.completions.get(outcome.id);
    demand(completion, `the SDK is idle, but pending operation ${outcome.id} has not completed`);
    return completion;
  }

  async value(outcome: Outcome): Promise<Datum> {
    const completion = await this.completion(outcome);
    if (completion.kind === 'value') return completion.value;
    throw new Error(
      `the SDK threw ${show(await this.read(completion.error, 'message').catch(() => completion.error))}`,
    );
  }

  async client(type: 'RestClient' | 'RealtimeClient', fields: Fields = { key: 'app.key:secret' }): Promise<Handle> {
    const options = record('ClientOptions', { useBinaryProtocol: false, ...fields });
    return asHandle(await this.value(this.session.construct(type, { options })), type);
  }

  /** A member of a handle or a record. */
  async read(owner: Datum, name: string): Promise<Datum> {
    const target = tagged(owner);
    if (target?.kind === 'record') return target.fields[name] ?? null;
    demand(target?.kind === 'handle', `${show(owner)} is not an object, so it has no ${name}`);
    return this.value(this.session.get({ target, type: target.types[0] ?? '', name }));
  }

  call(target: Handle, name: string, args: Fields = {}): Outcome {
    const outcome = this.session.call({ target, type: target.types[0] ?? '', name }, args);
    if (outcome.kind === 'missing' || outcome.kind === 'unsupported') throw new Skipped(outcome.reason);
    return outcome;
  }

  /** The latest event of this type, once the SDK has settled. */
  async outbound<Type extends Outbound['type']>(type: Type): Promise<Extract<Outbound, { type: Type }>> {
    await this.settle();
    const event = this.sent.findLast((sent): sent is Extract<Outbound, { type: Type }> => sent.type === type);
    demand(event, `no ${type} event was sent: is the SDK's network intercepted?`);
    return event;
  }

  async respond(status: number, json: unknown): Promise<void> {
    const { id } = await this.outbound('http.request');
    const body = new TextEncoder().encode(JSON.stringify(json));
    this.session.deliver({ type: 'http.response', id, status, headers: { 'content-type': 'application/json' }, body });
  }
}
