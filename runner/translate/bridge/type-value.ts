import { type ApiType, enumMember, memberName } from '../../spec/index.js';
import type { Fields } from '../../sdk/index.js';
import { force } from '../force.js';
import type { RunningTest } from '../running-test.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { native } from '../values/native.js';
import { Dict, EnumValue, HostObject, type Arguments, type Value } from '../values/value.js';
import { callMethod, SdkMethod } from './call.js';
import { toDatum, toFields, unknownMember } from './to-datum.js';

/** Some specs hand a mock to the client. It is installed instead, as the SDK has no such option. */
const mockOptions = ['httpClient', 'webSocketClient'];

/** The name of one of the SDK's types: calling it constructs one, and its members are the static ones. */
export class TypeValue extends HostObject {
  readonly typeName: string;

  constructor(
    private readonly run: RunningTest,
    private readonly type: ApiType,
  ) {
    super();
    this.typeName = `${type.name} type`;
  }

  get(given: string): Value {
    const name = memberName(given);
    const member = this.type.statics.get(name);
    if (member?.kind !== 'method') return unknownMember(this.type.name, given);
    return new SdkMethod(name, (args) =>
      callMethod(this.run, { target: null, type: this.type.name, name }, member, args),
    );
  }

  override call(args: Arguments): Value | Task<Value> {
    const fields = new Map([...args.named].map(([name, value]) => [memberName(name), value]));
    const free = (this.type.positional ?? []).filter((name) => !fields.has(name));
    if (args.positional.length > free.length) throw specError(`${this.type.name} takes its fields by name`);
    args.positional.forEach((value, index) => fields.set(free[index] ?? '', value));
    for (const option of mockOptions) {
      const mock = fields.get(option);
      if (mock !== undefined && fields.delete(option)) this.run.mocks.install(mock);
    }
    // Whether a field exists is checked where the data goes to the SDK: a mock may send fields that no SDK knows.
    if (this.type.data) return new Dict(fields, this.type.name);
    return this.construct(fields);
  }

  private construct(given: Map<string, Value>): Task<Value> {
    const { run, type } = this;
    let fields: Fields;
    let values = given;
    if (type.lineage.includes('Client')) {
      const other = [...given.keys()].find((name) => name !== 'options');
      const options = other === undefined ? (given.get('options') ?? null) : new Dict(given);
      values = new Map([['options', options]]);
      fields = { options: toDatum(run, options, { name: 'ClientOptions', args: [] }) };
    } else if (type.internal) {
      fields = toFields(run, given, type);
    } else {
      throw specError(`a ${type.name} comes from the SDK, and a spec cannot make one`);
    }
    run.order.acted('call');
    const loan = run.shared.lend(values);
    const outcome = run.bridge.ask((session) => session.construct(type.name, fields, loan));
    return force(run, run.bridge.future(outcome, `a new ${type.name}`, { name: type.name, args: [] }, type.internal));
  }
}

/** Asks the SDK to convert between a member and its number, since the runner's own table would prove nothing. */
export function askEnumeration(run: RunningTest, type: string, name: 'toInt' | 'fromInt', value: Value): Task<Value> {
  const outcome = run.bridge.ask((session) =>
    session.call({ target: null, type, name }, { value: toDatum(run, value) }),
  );
  const result = { name: name === 'toInt' ? 'Number' : type, args: [] };
  return force(run, run.bridge.future(outcome, `${name}()`, result, true));
}

/** The name of an enumeration. */
export class EnumType extends HostObject {
  constructor(
    private readonly run: RunningTest,
    readonly typeName: string,
  ) {
    super();
  }

  get(name: string): Value | undefined {
    if (name === 'fromInt')
      return native(name, 'value', (value = null) => askEnumeration(this.run, this.typeName, name, value));
    const member = enumMember(this.typeName, name);
    return member === undefined ? undefined : new EnumValue(this.typeName, member);
  }
}
