import { apiType } from '../../runner/spec/vocabulary/index.js';
import type {
  Completion,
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
import { Absent, invoke, type Binding, type Instance, type Js } from './binding.js';
import { bindings } from './bindings/index.js';
import { EventLoop } from './platform/event-loop.js';
import type { Realm } from './platform/realm.js';
import { Values } from './values.js';

/** The binding's entry for a member, looked up through the type's ancestors. */
function bound<Kind extends 'get' | 'set' | 'call'>(
  kind: Kind,
  { type, name }: Member,
): NonNullable<Binding[Kind]>[string] | undefined {
  for (const ancestor of apiType(type)?.lineage ?? []) {
    const table: Js = bindings.get(ancestor)?.[kind];
    if (table && Object.hasOwn(table, name)) return table[name];
  }
  return undefined;
}

/** The arguments in the order of the first overload that has them all. */
function positional({ target, type, name }: Member, args: Js): unknown[] {
  const member = apiType(type)?.[target ? 'members' : 'statics'].get(name);
  const overloads = member?.kind === 'method' ? member.signatures : [];
  const orders = overloads.map(({ parameters }) => parameters.map((parameter) => parameter.name));
  const order = orders.find((names) => Object.keys(args).every((given) => names.includes(given)));
  return order?.map((parameter) => args[parameter]) ?? Object.values(args);
}

/** A crash in a binding's own code, which `FAILS WITH` must not take for the SDK refusing the call. */
function isBindingFault(error: unknown): boolean {
  if (!(error instanceof TypeError)) return false;
  const thrower = error.stack?.split('\n').find((line) => /^\s+at .*:\d+:\d+\)?$/.test(line));
  return /[\\/]adapters[\\/]ably-js[\\/](bindings[\\/]|session\.)/.test(thrower ?? '');
}

export class JsSession implements Session {
  readonly loop: EventLoop;
  readonly sdk: Instance;
  private readonly values: Values;
  private lastOperation = 0;
  private reported = false;

  constructor(
    private readonly realm: Realm,
    private readonly host: Host,
    options: SessionOptions,
  ) {
    this.loop = realm.loop;
    this.sdk = realm.enter(host, options);
    this.values = new Values(host, this.sdk);
  }

  construct(type: string, fields: Fields): Outcome {
    const construct = bindings.get(type)?.construct;
    if (!construct) return { kind: 'unsupported', reason: `ably-js has no ${type} class, only plain objects` };
    const given = this.values.fields(fields);
    return this.attempt(() => {
      const made = construct(given, this.sdk);
      // An internal class may live inside another object, which then stands for it.
      if (apiType(type)?.internal) this.values.handle(made as object, [type]);
      return made;
    });
  }

  get(member: Member): Outcome {
    return this.attempt(() => {
      const self = this.self(member);
      const read = bound('get', member);
      if (read) return read(self, this.sdk);
      // An absent value and an absent member look the same in JavaScript, except where the member is optional.
      if (!(member.name in self) && apiType(member.type)?.members.get(member.name)?.optional) {
        throw new Absent('missing', `ably-js has no ${member.type}.${member.name}`);
      }
      return self[member.name];
    });
  }

  set(member: Member, datum: Datum): Outcome {
    const value = this.values.toJs(datum);
    const write = bound('set', member) ?? ((self: Js): void => void (self[member.name] = value));
    return this.attempt(() => write(this.self(member), value, this.sdk));
  }

  call(member: Member, fields: Fields): Outcome {
    const args = this.values.fields(fields);
    const method = bound('call', member);
    return this.attempt(() =>
      method
        ? method(this.self(member), args, this.sdk)
        : invoke(this.self(member), member.name, ...positional(member, args)),
    );
  }

  watch(target: Handle): void {
    const emitter = this.values.toJs(target);
    const emit = emitter.emit;
    emitter.emit = (event: string, ...args: unknown[]): unknown => {
      if (event !== 'update') {
        this.reported = true;
        this.host.stateChanged(target, event);
      }
      return emit.call(emitter, event, ...args);
    };
  }

  deliver(event: Inbound): void {
    this.realm.network.deliver(event);
  }

  resolve(id: number, completion: Completion): void {
    this.values.resolve(id, completion);
  }

  async step(): Promise<boolean> {
    this.reported = false;
    while (await this.loop.turn()) {
      if (this.reported) return false;
      this.loop.fireDueTimer();
      if (this.reported) return false;
    }
    return true;
  }

  advance(ms: number): number {
    return this.loop.advance(ms);
  }

  close(): void {
    if (EventLoop.running === this.loop) EventLoop.running = undefined;
    this.realm.leave();
  }

  private self({ target, type }: Member): Js {
    if (target) return this.values.toJs(target);
    const statics = bindings.get(type)?.statics?.(this.sdk);
    if (!statics) throw new Absent('missing', `ably-js has no ${type} class`);
    return statics;
  }

  private attempt(operation: () => unknown): Outcome {
    let result: unknown;
    try {
      result = operation();
    } catch (error) {
      if (error instanceof Absent) return { kind: error.kind, reason: error.reason };
      if (isBindingFault(error)) throw error;
      return { kind: 'thrown', error: this.values.toDatum(error) };
    }
    if (!(result instanceof Promise)) return { kind: 'value', value: this.values.toDatum(result) };
    const id = ++this.lastOperation;
    const end = (completion: Completion): void => {
      this.reported = true;
      this.host.completed(id, completion);
    };
    result.then(
      (value) => end({ kind: 'value', value: this.values.toDatum(value) }),
      (error) => end({ kind: 'thrown', error: this.values.toDatum(error) }),
    );
    return { kind: 'pending', id };
  }
}
