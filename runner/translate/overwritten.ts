import { SdkObject } from './bridge/sdk-object.js';
import { apiType } from '../spec/index.js';
import type { Origin } from './provenance.js';
import type { RunningTest } from './running-test.js';
import { Dict, type Value } from './values/value.js';

const own: Origin = { hollow: "this reads only what the test itself wrote over the SDK's data", status: 'spec-error' };

/** What the test has written over data that came from the SDK. Until the test acts again, it tells nothing of the SDK. */
export class Overwritten {
  private readonly parts = new Map<Value, Map<Value, { value: Value; action: number }>>();

  constructor(private readonly run: RunningTest) {}

  note(holder: Value, key: Value, value: Value): void {
    const { fibers, order, provenance } = this.run;
    const data =
      holder instanceof SdkObject
        ? !apiType(holder.typeName)?.internal && holder.fields() !== undefined
        : holder instanceof Dict && holder.type === undefined && !provenance.isExposed(holder);
    if (!data || fibers.inside) return;
    this.parts.set(holder, (this.parts.get(holder) ?? new Map()).set(key, { value, action: order.actions }));
  }

  /** The origin of a part that still holds what the test wrote there. */
  originOf(holder: Value, key: Value, value: Value): Origin {
    const written = this.parts.get(holder)?.get(key);
    const stands = written?.value === value && written.action === this.run.order.actions;
    return stands && !this.run.provenance.isExposed(holder) ? own : undefined;
  }
}
