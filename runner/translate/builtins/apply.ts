import { fail, specError } from '../stop.js';
import type { RunningTest } from '../running-test.js';
import { isTask, type Task } from '../task.js';
import { format } from '../values/format.js';
import { Callable, EnumValue, HostObject, type Arguments, type Value } from '../values/value.js';
import { protocolMessage } from './templates.js';

export function* apply(run: RunningTest, callee: Value, args: Arguments): Task<Value> {
  if (callee instanceof EnumValue) return protocolMessage(callee, args);
  const result = callee instanceof Callable || callee instanceof HostObject ? callee.call(args) : undefined;
  if (result === undefined) throw (callee === null ? fail : specError)(`${format(callee)} is not a function`);
  return isTask(result) ? yield* result : result;
}
