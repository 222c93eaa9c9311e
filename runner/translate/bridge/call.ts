import type { ApiMember, Signature, TypeRef } from '../../spec/index.js';
import type { Member } from '../../sdk/index.js';
import { force } from '../force.js';
import type { RunningTest } from '../running-test.js';
import { specError, type Stop } from '../stop.js';
import type { Task } from '../task.js';
import { Future } from '../values/future.js';
import { HarnessObject, native, type Shape } from '../values/native.js';
import { Callable, type Arguments, type Value } from '../values/value.js';
import { bindArguments } from './arguments.js';
import { toDatum } from './to-datum.js';

type Method = ApiMember & { kind: 'method' };

/** A method that a spec has named. The name is in the vocabulary, which does not show that the SDK has it. */
export class SdkMethod extends Callable {}

export function refuseUncalled(value: Value): void {
  if (value instanceof SdkMethod) throw uncalled(value.name);
}

export const uncalled = (method: string): Stop =>
  specError(`this names the method ${method} without calling it, so the SDK is never asked`);

/** What `on(event)` gives when it has no listener: Dart's stream, which takes the listener next. */
const stream: Shape<(listener: Value) => Task<Value>> = {
  name: 'Stream',
  call: { listen: ['listener', (subscribe, listener = null) => subscribe(listener)] },
};

export function substituted(type: TypeRef, item: TypeRef | undefined): TypeRef {
  if (type.name === 'T') return item ?? { name: 'Any', args: [] };
  return type.args.length === 0 ? type : { name: type.name, args: type.args.map((arg) => substituted(arg, item)) };
}

/** Listening, asking and looking up a channel set nothing going, so they leave the test's place in time as it is. */
function acts({ type, name }: Member, { io, result }: Signature): boolean {
  if (io) return true;
  const looksUp = type.endsWith('Channels') || ['Bool', 'String'].includes(result.name);
  return !looksUp && !['on', 'once', 'off', 'whenState'].includes(name);
}

/** Calls a method of the SDK. `item` is the type argument of the object that has it. */
export function* callMethod(
  run: RunningTest,
  member: Member,
  method: Method,
  args: Arguments,
  item?: TypeRef,
): Task<Value> {
  const listens = [...args.positional, ...args.named.values()].some((value) => value instanceof Callable);
  const withListener = (listener: Value): Task<Value> =>
    callMethod(run, member, method, { ...args, positional: [...args.positional, listener] }, item);
  if (!listens && method.name === 'on') return new HarnessObject(stream, withListener);
  if (!listens && (method.name === 'once' || method.name === 'whenState')) {
    const event = new Future(`the ${method.name} listener to be called`);
    yield* withListener(native('listener', 'change', (value = null) => void event.end({ value })));
    return event;
  }

  const { signature, values } = bindArguments(method.name, method.signatures, args);
  const fields = Object.fromEntries([...values].map(([{ name, type }, value]) => [name, toDatum(run, value, type)]));
  if (acts(member, signature)) run.order.acted('call');
  const handedOver = [...values.values()];
  run.bridge.listenerErrors.given(member, handedOver);
  run.bridge.listenerCalls.given(member, handedOver, !run.fibers.inside);
  const loan = run.shared.lend(new Map([...values].map(([{ name }, value]) => [name, value])));
  const outcome = run.bridge.ask((session) =>
    session.call({ ...member, resultUnused: args.resultUnused }, fields, loan),
  );
  const future = run.bridge.future(
    outcome,
    `${method.name}() to complete`,
    substituted(signature.result, item),
    method.optional,
  );
  future.whenEnded(() => {
    const source = `${member.target?.id ?? member.type}.${member.name}`;
    if (future.ending && 'value' in future.ending) run.shared.gave(source, future.ending.value);
  });
  return signature.io ? run.bridge.follow(future) : yield* force(run, future);
}
