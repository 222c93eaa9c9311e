import { apiType } from '../../spec/index.js';
import type { RunningTest } from '../running-test.js';
import type { Dict } from '../values/value.js';
import { SdkObject, valueNow } from './sdk-object.js';
import { toFields } from './to-datum.js';

/**
 * The SDK's own object for data that a spec wrote as `Message(…)`, or null when the SDK has no such type. Reading a
 * field back from the runner's copy would prove nothing about the SDK.
 */
export function twinOf(run: RunningTest, dict: Dict): SdkObject | null {
  const type = apiType(dict.type ?? '');
  if (dict.twin === undefined && type) {
    const fields = toFields(run, dict.entries, type);
    const loan = run.shared.lend(new Map(dict.entries));
    const outcome = run.bridge.ask((session) => session.construct(type.name, fields, loan));
    if (outcome.kind === 'unsupported') run.bridge.standIns.set(type.name, outcome.reason);
    const built =
      outcome.kind === 'unsupported'
        ? null
        : valueNow(run.bridge.future(outcome, `a ${type.name}`, { name: type.name, args: [] }));
    dict.twin = built instanceof SdkObject ? built : null;
  }
  return dict.twin instanceof SdkObject ? dict.twin : null;
}
