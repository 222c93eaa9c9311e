import type { Origin } from '../provenance.js';
import type { RunningTest } from '../running-test.js';
import { asBytes, wrongKind } from '../values/expect.js';
import { toText } from '../values/text.js';
import { HostObject, type Value } from '../values/value.js';
import { bodyFormats } from './body-formats.js';

/** Whether a check may come to search what this statement makes, as it does not a message or a mock's answer. */
function mayBeChecked({ statement, fibers }: RunningTest): boolean {
  return statement?.kind === 'assert' || (!fibers.inside && ['assign', 'return'].includes(statement?.kind ?? ''));
}

/** What the SDK left out must not become the word "null". */
export function present(run: RunningTest, value: Value, origin: Origin): Value {
  if (value === null && origin === 'sdk' && mayBeChecked(run)) throw wrongKind(value, 'a value');
  return value;
}

/** `str()` and `"${}"`. Text that hides what the value holds would lack anything that a check looks for. */
export function spelledOut(run: RunningTest, value: Value, origin: Origin): string {
  if (value instanceof Uint8Array && bodyFormats.has(value)) return asBytes(value).toString();
  const opaque =
    value instanceof HostObject ? value.text() === undefined && !value.fields() : value instanceof Uint8Array;
  if (opaque && origin === 'sdk' && mayBeChecked(run)) throw wrongKind(value, 'something that has a text');
  return toText(present(run, value, origin));
}
