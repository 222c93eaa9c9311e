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
import { isBindingFault, isCrash, stackOf } from './faults.js';
import { staticsOf } from './exported.js';
import { missing, propertyName, requireKnown } from './lacks.js';
import { nativeNames } from './names.js';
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

export class JsSession implements Session {
  readonly loop: EventLoop;
  readonly sdk: Instance;
  private readonly values: Values;
  private readonly loans = new Map<number, { args: Js; before: Fields }>();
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

  construct(type: string, fields: Fields, loan?: number): Outcome {
    const construct = bindings.get(type)?.construct;
    if (!construct) return { kind: 'unsupported', reason: `ably-js has no ${type} class, only plain objects` };
    return this.attempt({ type, loan }, fields, (given) => {
      const made = construct(given, this.sdk);
      // An internal class may live inside another object, which then stands for it.
      if (made && apiType(type)?.internal) this.values.handle(made as object, [type]);
      return made;
    });
  }

  get(member: Member): Outcome {
    return this.attempt(member, {}, () => {
      const self = this.self(member);
      const read = bound('get', member);
      return read ? read(self, this.sdk) : self[propertyName(self, member, this.sdk)];
    });
  }

  set(member: Member, datum: Datum): Outcome {
    const assign = (self: Js, value: Js): void => void (self[propertyName(self, member, this.sdk)] = value);
    const write = bound('set', member) ?? assign;
    return this.attempt(member, { value: datum }, ({ value }) => write(this.self(member), value, this.sdk));
  }

  call(member: Member, fields: Fields, loan?: number): Outcome {
    const method = bound('call', member);
    return this.attempt({ ...member, loan }, fields, (args) => {
      const self = this.self(member);
      if (method) return method(self, args, this.sdk);
      const name = nativeNames(member.name).find((native) => typeof self[native] === 'function');
      return invoke(self, name ?? missing(member.type, member.name), ...positional(member, args));
    });
  }

  recall(loan: number): { before: Fields; now: Fields } | undefined {
    const lent = this.loans.get(loan);
    return lent && { before: lent.before, now: this.values.copy(lent.args) };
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
    let busy = await this.loop.turn();
    while (busy && !this.reported) {
      this.loop.fireDueTimer();
      if (!this.reported) busy = await this.loop.turn();
    }
    this.realm.gaps.raise();
    return !busy;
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
    const statics = (bindings.get(type)?.statics ?? staticsOf)(this.sdk, type);
    if (!statics) throw new Absent('missing', `ably-js has no ${type} class`, { type });
    return statics;
  }

  private thrown(error: unknown): Completion {
    return {
      kind: 'thrown',
      error: this.values.toDatum(error),
      ...(isCrash(error) && { crash: true, stack: stackOf(error) }),
    };
  }

  private attempt(
    { type, name, loan }: { type: string; name?: string; loan?: number },
    fields: Fields,
    operation: (args: Js) => unknown,
  ): Outcome {
    let result: unknown;
    try {
      requireKnown(Object.values(fields), this.sdk);
      const args = this.values.fields(fields);
      if (loan !== undefined) this.loans.set(loan, { args, before: this.values.copy(args) });
      result = operation(args);
    } catch (error) {
      if (error instanceof Absent) {
        const { kind, reason, lack = { type, ...(name && { member: name }) } } = error;
        return kind === 'missing' ? { kind, reason, lack } : { kind, reason };
      }
      if (isBindingFault(error)) throw error;
      return this.thrown(error);
    } finally {
      this.realm.gaps.raise();
    }
    if (!(result instanceof Promise)) return { kind: 'value', value: this.values.toDatum(result) };
    const id = ++this.lastOperation;
    const end = (completion: Completion): void => {
      this.reported = true;
      this.host.completed(id, completion);
    };
    result.then(
      (value) => end({ kind: 'value', value: this.values.toDatum(value) }),
      (error) => end(this.thrown(error)),
    );
    return { kind: 'pending', id };
  }
}
