import { apiType, memberName } from '../../spec/index.js';
import { builtinMember } from './methods.js';
import type { RunningTest } from '../running-test.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { unknownMember } from '../bridge/to-datum.js';
import { twinOf } from '../bridge/twin.js';
import { fail, specError, Stop, undecided } from '../stop.js';
import { isTask, type Task } from '../task.js';
import { asNumber, wrongKind } from '../values/expect.js';
import { format } from '../values/format.js';
import { toText } from '../values/text.js';
import { Future } from '../values/future.js';
import { Callable, Dict, Frame, HostObject, type Value } from '../values/value.js';
import { force } from '../force.js';

/** Typed data as the SDK's own object where it has one. Otherwise the read is noted, as it proves nothing. */
export function asSdkSees(run: RunningTest, value: Value): Value {
  if (!(value instanceof Dict) || value.type === undefined || !apiType(value.type)) return value;
  const lent = run.shared.look(value);
  // One made now from the runner's copy would not show what the SDK did to its own.
  const twin = typeof lent === 'object' ? null : twinOf(run, value);
  run.provenance.add(twin ? 'sdk' : (lent ?? { hollow: noClass(run, value.type) }));
  return twin ?? value;
}

export function noClass(run: RunningTest, type: string): string {
  return run.bridge.standIns.get(apiType(type)?.name ?? type) ?? `the SDK has no ${type} class`;
}

function standInField(run: RunningTest, dict: Dict, type: string, given: string): Value {
  const name = memberName(given);
  const member = apiType(type)?.members.get(name);
  if (member?.kind === 'method') throw new Stop('unsupported', noClass(run, type));
  if (!member && !dict.has(name)) unknownMember(type, given);
  // What a ProtocolMessage holds is what an SDK makes of it, and this SDK was never asked.
  const undecoded = type === 'ProtocolMessage' && Array.isArray(dict.get(name)) && !run.fibers.inside;
  if (undecoded) throw new Stop('unsupported', noClass(run, type));
  return dict.get(name);
}

function entryOf(run: RunningTest, map: Dict, key: string): Value {
  run.slips.sought(map, key);
  return map.get(key);
}

export function* memberOf(run: RunningTest, holder: Value, name: string): Task<Value> {
  const object = asSdkSees(run, holder instanceof Future && name !== 'then' ? yield* force(run, holder) : holder);
  if (object === null) throw undecided(`found null where something with a ${name} is needed`);
  if (object instanceof HostObject && /^Mock(?:HttpClient|WebSocket)$/.test(object.typeName)) run.provenance.add('sdk');
  if (object === holder) run.provenance.add(run.provenance.ofPart(object, name));
  if (object instanceof Dict && object.type !== undefined) return standInField(run, object, object.type, name);
  if (object instanceof Dict && object.has(name)) return object.get(name);
  const member = object instanceof HostObject ? object.get(name) : builtinMember(run, object, name);
  if (member !== undefined) return isTask(member) ? yield* member : member;
  if (object instanceof Frame && !object.declares(name)) return unknownMember(object.declared, name);
  if (object instanceof Dict) return entryOf(run, object, name);
  if (object instanceof HostObject) return unknownMember(object.typeName, name);
  throw fail(`found ${format(object)}, which has no ${name}`);
}

export function* itemOf(run: RunningTest, holder: Value, key: Value): Task<Value> {
  const object = asSdkSees(run, holder);
  if (object === null || key === null) throw undecided(`found ${format(object)}, which has no item ${format(key)}`);
  run.provenance.add(run.provenance.ofPart(object, key));
  if (object instanceof Dict) return entryOf(run, object, toText(key));
  if (object instanceof HostObject) {
    const item = object.index(key);
    if (item === undefined) throw fail(`found ${format(object)}, which has no item ${format(key)}`);
    return isTask(item) ? yield* item : item;
  }
  if (
    !(Array.isArray(object) || typeof object === 'string' || object instanceof Uint8Array) ||
    typeof key !== 'number'
  ) {
    throw fail(`found ${format(object)}, which has no item ${format(key)}`);
  }
  const item = Number.isInteger(key) ? object.at(key) : undefined;
  if (item === undefined) throw undecided(`there is no item ${key} in ${format(object)}`);
  return item;
}

export function setMember(object: Value, name: string, value: Value): void {
  if (object instanceof HostObject && value instanceof Callable) value.written?.expose();
  if (object instanceof Dict) {
    object.entries.set(name, value);
    object.twin?.set(name, value);
  } else if (object === null) {
    throw fail(`found null where something with a ${name} is needed`);
  } else if (!(object instanceof HostObject && object.set(name, value))) {
    throw specError(`${name} cannot be set on ${format(object)}`);
  }
}

export function setItem(run: RunningTest, object: Value, key: Value, value: Value): Task<Value> | void {
  if (object instanceof SdkObject && object.keyed) return object.put(key, value);
  if (!Array.isArray(object)) return setMember(asSdkSees(run, object), toText(key), value);
  if (run.mocks.views.has(object)) throw specError("only the SDK adds to a mock's list");
  const index = asNumber(key);
  if (!Number.isInteger(index) || index < 0 || index > object.length)
    throw fail(`there is no item ${index} in ${format(object)}`);
  object[index] = value;
}

export function* itemsOf(run: RunningTest, holder: Value): Task<Value[]> {
  const value = yield* force(run, holder);
  run.provenance.add(run.provenance.within(value));
  if (Array.isArray(value) || value instanceof Uint8Array) return [...value];
  if (value instanceof Dict) return [...value.entries.keys()];
  const items = value instanceof HostObject ? value.items() : undefined;
  if (items === undefined) throw wrongKind(value, 'a list');
  return isTask(items) ? yield* items : items;
}
