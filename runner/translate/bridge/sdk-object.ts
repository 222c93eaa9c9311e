import { type ApiMember, apiType, type ApiType, enumMember, memberName, type TypeRef } from '../../spec/index.js';
import type { Datum, Handle, Outcome, RecordDatum } from '../../sdk/index.js';
import { force } from '../force.js';
import type { RunningTest } from '../running-test.js';
import { fail, specError, Stop, undecided } from '../stop.js';
import type { Task } from '../task.js';
import { format } from '../values/format.js';
import type { Future } from '../values/future.js';
import { EnumValue, HostObject, positional, type Callable, type Value } from '../values/value.js';
import { callMethod, SdkMethod, substituted, uncalled } from './call.js';
import { alternatives } from './alternatives.js';
import { toDatum, unknownMember } from './to-datum.js';

/** The value of an operation that cannot be waited for. */
export function valueNow({ ending, what }: Future): Value {
  if (!ending) throw new Error(`the adapter answered "pending" for ${what}, which it has to give at once`);
  if ('problem' in ending) throw ending.problem;
  return ending.value;
}

/** An object of the SDK: a handle, or plain data that the vocabulary gives a type. */
export class SdkObject extends HostObject {
  /** The types whose members a spec may name on it, the most likely first. */
  private types: ApiType[] = [];
  private readonly actual: ApiType[];
  private item: TypeRef | undefined;

  constructor(
    private readonly run: RunningTest,
    readonly target: Handle | RecordDatum,
    declared: TypeRef | undefined,
  ) {
    super();
    const names = target.kind === 'handle' ? target.types : [target.type ?? ''];
    this.actual = names.flatMap((name) => apiType(name) ?? []);
    this.alsoDeclared(declared);
  }

  get typeName(): string {
    return this.types[0]?.name ?? 'Object';
  }

  /** Takes in the type that the vocabulary declares for a place where this object turned up. */
  alsoDeclared(declared: TypeRef | undefined): this {
    const options = alternatives(declared).flatMap(({ name }) => apiType(name) ?? []);
    const [actual] = this.actual;
    const refining = options.filter((option) =>
      actual
        ? options.length === 1 && option.lineage.includes(actual.name)
        : options.length === 1 || this.looksLike(option),
    );
    this.types = [...new Set([...refining, ...this.types, ...this.actual, ...options])];
    if (declared?.name !== 'Union') this.item ??= declared?.args[0];
    return this;
  }

  /** Follows a connection's or channel's states from the moment that the spec could first reach it. */
  watchStates(): void {
    if (this.target.kind !== 'handle') return;
    if (this.typeName === 'RealtimeClient') this.read('connection');
    if (this.typeName !== 'Connection' && this.typeName !== 'RealtimeChannel') return;
    this.run.world.session.watch(this.target);
    const state = this.read('state');
    if (state instanceof EnumValue) this.run.order.entered.push({ object: this, state: state.name });
  }

  asDatum(): Datum {
    return this.target.kind === 'record' && this.types[0] ? { ...this.target, type: this.typeName } : this.target;
  }

  get(given: string): Value | Task<Value> {
    const name = memberName(given);
    if (name === 'names' && this.is('Channels')) return this.channelNames();
    if (name === 'errorInfo' && this.is('ErrorInfo')) return this;
    const [type, member] = this.lookUp(name);
    if (member.kind === 'method') {
      return new SdkMethod(name, (args) => {
        if (this.target.kind === 'record') throw this.lacks(type, member);
        return callMethod(this.run, { target: this.target, type: type.name, name }, member, args, this.item);
      });
    }
    const { recalled } = this.run.order;
    if (name === 'state' && recalled?.object === this && !this.run.fibers.inside) {
      recalled.read = true;
      return new EnumValue(member.type.name, enumMember(member.type.name, recalled.state) ?? recalled.state);
    }
    const future = this.property(type, member);
    if (!future.ending) return force(this.run, future);
    const value = valueNow(future);
    if (Array.isArray(value)) this.run.shared.gave(`${this.identity}.${name}`, value);
    // `error.code != 40000` must not hold because the error is the platform's, which has no code at all.
    if (value === null && (name === 'code' || name === 'statusCode') && this.isPlatformError)
      throw undecided(`${format(this)} is not an ErrorInfo, so it has no ${name}`, 'ever');
    return value;
  }

  override set(given: string, value: Value): boolean {
    const [type, member] = this.lookUp(memberName(given));
    if (member.kind === 'method' && !member.assignable) return false;
    if (member.readonly && !type.internal) throw specError(`${type.name}.${member.name} is read-only`);
    const datum = toDatum(this.run, value, member.kind === 'method' ? member.signatures[0]?.result : member.type);
    const { target } = this;
    if (target.kind === 'record')
      throw new Stop('unsupported', `the adapter gives a copy of this ${type.name}, so it cannot be changed`);
    const outcome = this.run.bridge.ask((session) =>
      session.set({ target, type: type.name, name: member.name }, datum),
    );
    valueNow(this.run.bridge.future(outcome, `setting ${member.name}`, undefined, member.optional));
    return true;
  }

  override index(key: Value): Value | Task<Value> | undefined {
    const collection = this.is('Channels') || (this.types[0]?.internal && this.types[0].members.has('get'));
    return collection ? this.method('get', key) : typeof key === 'string' ? this.get(key) : undefined;
  }

  /** `object[key] = value`, for an internal collection. */
  put(key: Value, value: Value): Task<Value> {
    return this.method('put', key, value);
  }

  private hasKey(key: string): boolean {
    const { target } = this;
    if (target.kind === 'record') throw fail(`the SDK's ${this.typeName} is plain data, with no get`);
    const outcome = this.run.bridge.ask(
      (session) => session.call({ target, type: this.typeName, name: 'get' }, { key }),
      false,
    );
    return valueNow(this.run.bridge.future(outcome, 'get()', undefined, true)) !== null;
  }

  override items(): Task<Value[]> | undefined {
    return this.types[0]?.members.has('iterate') ? (this.method('iterate') as Task<Value[]>) : undefined;
  }

  /** By the object's real class where the adapter names one, otherwise by the fields that it really has. */
  override is(name: string): boolean {
    const wanted = apiType(name);
    if (!wanted) return false;
    if (this.actual.length === 0)
      return this.types.some(({ lineage }) => lineage.includes(wanted.name)) && this.looksLike(wanted);
    if (this.actual.some(({ lineage }) => lineage.includes(wanted.name))) return true;
    if (!this.types[0]?.lineage.includes(wanted.name)) return false;
    // Only the vocabulary says that it is of this subtype, so it has to show something that the subtype adds.
    const added = [...wanted.members.values()].filter(
      ({ kind, name, optional }) => kind === 'property' && !optional && !this.actual[0]?.members.has(name),
    );
    return added.length === 0 || added.some(({ name }) => this.read(name) !== null);
  }

  declares(name: string): boolean {
    return this.types.some(({ members }) => members.has(name));
  }

  /** Whether this is an internal collection, whose items go by key. */
  get keyed(): boolean {
    return this.types[0]?.members.has('put') ?? false;
  }

  /** `name IN object`. Hooks tell the two kinds of client apart by asking for a member that only one has. */
  has(name: string): boolean {
    if (this.keyed) return this.hasKey(name);
    if (this.is('Client') && !this.declares(name) && apiType('RealtimeClient')?.members.has(name)) return false;
    const [type, member] = this.lookUp(memberName(name));
    if (member.kind === 'method') throw uncalled(name);
    return valueNow(this.property(type, member)) !== null;
  }

  override fields(): Map<string, Value> | undefined {
    const [type] = this.types;
    const members = [...(type?.members.values() ?? [])];
    const acts = members.some((member) => member.kind === 'method' && !member.optional && member.name !== 'memberKey');
    if (!type || type.internal || (acts && !type.data) || members.length === 0) return undefined;
    const names = members.filter(({ kind, optional }) => kind === 'property' && !optional).map(({ name }) => name);
    if (names.length === 0 || (!type.data && names.includes('admin'))) return undefined;
    return new Map(names.map((name): [string, Value] => [name, this.read(name)]).filter(([, value]) => value !== null));
  }

  override text(): string | undefined {
    const { target } = this;
    if (target.kind !== 'handle' || this.typeName !== 'ErrorInfo') return undefined;
    const outcome = this.run.bridge.ask(
      (session) => session.call({ target, type: 'ErrorInfo', name: 'toString' }, {}),
      false,
    );
    return String(valueNow(this.run.bridge.future(outcome, 'toString()', undefined, true)));
  }

  /** Two copies of plain data may stand for one object if they hold the same. */
  private get identity(): string {
    return this.target.kind === 'handle' ? String(this.target.id) : JSON.stringify(this.target);
  }

  private get isPlatformError(): boolean {
    return this.types.some(({ lineage }) => lineage.includes('Error')) && !this.is('ErrorInfo');
  }

  private lookUp(name: string): [ApiType, ApiMember] {
    for (const type of this.types) {
      const member = type.members.get(name);
      if (member) return [type, member];
    }
    if (this.types.length === 0) throw fail(`the SDK gave an object of an unknown type, so it has no ${name}`);
    return unknownMember(this.typeName, name);
  }

  private lacks(type: ApiType, member: ApiMember): Stop {
    return new Stop(
      member.optional ? 'unsupported' : 'fail',
      `the SDK's ${type.name} is plain data, with no ${member.name}`,
    );
  }

  private outcome(type: ApiType, name: string): Outcome {
    const { target } = this;
    if (target.kind === 'handle')
      return this.run.bridge.ask((session) => session.get({ target, type: type.name, name }), false);
    return { kind: 'value', value: (Object.hasOwn(target.fields, name) ? target.fields[name] : null) ?? null };
  }

  private property(type: ApiType, member: ApiMember & { kind: 'property' }): Future {
    const result = substituted(member.type, this.item);
    return this.run.bridge.future(this.outcome(type, member.name), member.name, result, member.optional);
  }

  /** For the runner's own use: a member that cannot be read counts as absent. */
  private read(name: string, type: ApiType | undefined = this.types[0]): Value {
    const member = type?.members.get(name);
    if (!type || member?.kind !== 'property') return null;
    const outcome = this.outcome(type, name);
    if (outcome.kind !== 'value') return null;
    return valueNow(this.run.bridge.future(outcome, name, substituted(member.type, this.item)));
  }

  private looksLike(type: ApiType): boolean {
    const properties = [...type.members.values()].filter(({ kind }) => kind === 'property');
    const required = properties.filter((member) => member.required);
    const present = ({ name }: ApiMember): boolean =>
      this.read(name, type) !== null || (this.target.kind === 'record' && Object.hasOwn(this.target.fields, name));
    return required.length > 0 ? required.every(present) : properties.some(present);
  }

  private method(name: string, ...values: Value[]): Task<Value> {
    return (this.get(name) as Callable).call(positional(...values)) as Task<Value>;
  }

  private *channelNames(): Task<Value> {
    const channels = (yield* this.method('iterate')) as SdkObject[];
    const names = this.run.shared.copied(channels.map((channel) => channel.read('name')));
    this.run.shared.gave(`${this.identity}.names`, names);
    return names;
  }
}
