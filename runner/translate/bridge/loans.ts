import { isDeepStrictEqual } from 'node:util';
import type { Datum, Fields, RecordDatum } from '../../sdk/index.js';
import { enumKey } from '../../spec/index.js';
import { eachCollection, isCollection, type Origin } from '../provenance.js';
import type { RunningTest, SharedData } from '../running-test.js';
import { Stop } from '../stop.js';
import { format } from '../values/format.js';
import { Dict, type Value } from '../values/value.js';
import { fromDatum } from './from-datum.js';
import { SdkObject } from './sdk-object.js';

interface Loan {
  id: number;
  values: Map<string, Value>;
  /** What the SDK's copies held at the last look, and the turn of the world in which that was. */
  last?: Fields;
  turn?: number;
  state: 'unchanged' | 'changed' | 'unseen';
}

const unseen = { hollow: 'the adapter cannot show whether the SDK changed an argument that it was given' };

const isRecord = (datum: Datum | undefined): datum is RecordDatum =>
  typeof datum === 'object' && datum !== null && 'kind' in datum && datum.kind === 'record';

/** Data crosses to and from the SDK as copies. This keeps a spec from taking its own copy for the SDK's. */
export class Loans implements SharedData {
  private count = 0;
  private readonly lent = new WeakMap<object, Loan[]>();
  private readonly copies = new WeakSet<object>();
  /** What the spec has changed on its side alone. */
  private readonly diverged = new Set<Value>();
  private readonly sources = new WeakMap<object, string>();
  /** The lists that the spec has changed, by the member that gave them. It may go on using them, but not ask again. */
  private readonly reworked = new Map<string, Value>();

  constructor(private readonly run: RunningTest) {}

  lend(values: Map<string, Value>): number | undefined {
    const loan: Loan = { id: this.count + 1, values, state: 'unchanged' };
    const register = (part: Value & object): void => {
      this.lent.set(part, [...(this.lent.get(part) ?? []).slice(-20), loan]);
      this.diverged.delete(part);
      this.count = loan.id;
    };
    eachCollection([...values.values()].filter(isShared), (collection) => {
      if (collection instanceof Dict && collection.twin) return false;
      const parts = collection instanceof Dict ? [...collection.entries.values()] : collection;
      for (const part of parts) if (isShared(part)) register(part);
      return true;
    });
    return this.count === loan.id ? loan.id : undefined;
  }

  copied<Copy extends Dict | Value[]>(copy: Copy): Copy {
    this.copies.add(copy);
    return copy;
  }

  gave(source: string, value: Value): void {
    const earlier = this.reworked.get(source);
    if (earlier) this.diverged.add(earlier);
    eachCollection(value, (part) => void this.sources.set(part, source));
  }

  look(value: Value): Origin {
    const loans = isShared(value) ? this.lent.get(value) : undefined;
    if (!loans) return undefined;
    const states = loans.map((loan) => this.recall(loan));
    if (states.includes('changed')) return 'sdk';
    if (states.includes('unseen')) return unseen;
    // An unchanged part of a stand-in is as hollow as the rest of it.
    if (typeof this.run.provenance.current === 'object') return undefined;
    // To read back `ClientOptions(…)` is to ask for the SDK's class, whether or not a client was given it.
    return value instanceof Dict && value.type !== undefined ? undefined : 'sdk';
  }

  written(value: Value, how: 'part' | 'items'): void {
    if (!isCollection(value)) return;
    if (this.lent.has(value) || (how === 'part' && this.copies.has(value))) this.diverged.add(value);
    const source = this.sources.get(value);
    if (source !== undefined) this.reworked.set(source, value);
  }

  requireInStep(): void {
    for (const value of this.diverged) {
      const reason = `the test changed ${format(value)}, and the SDK has a copy of its own, which cannot show the effect`;
      throw new Stop('unsupported', reason);
    }
  }

  isCopy(value: Value): boolean {
    return isCollection(value) ? this.copies.has(value) : value instanceof SdkObject && value.target.kind === 'record';
  }

  requireOriginals(left: Value, right: Value): void {
    if (this.isCopy(left) && this.isCopy(right))
      throw new Stop('unsupported', 'the adapter gives copies of this data, so whether two are one object is unknown');
  }

  private recall(loan: Loan): Loan['state'] {
    const { session, turns } = this.run.world;
    if (loan.turn === turns) return loan.state;
    loan.turn = turns;
    const seen = session.recall?.(loan.id);
    if (!seen) return (loan.state = 'unseen');
    const last = loan.last ?? seen.before;
    loan.last = seen.now;
    if (isDeepStrictEqual(last, seen.now)) return loan.state;
    this.patchFields(new Map(loan.values), last, seen.now);
    return (loan.state = 'changed');
  }

  private patchFields(entries: Map<string, Value>, before: Fields, now: Fields): void {
    for (const name of new Set([...Object.keys(before), ...Object.keys(now)])) {
      if (isDeepStrictEqual(before[name], now[name])) continue;
      const key = entries.has(name)
        ? name
        : ([...entries.keys()].find((own) => enumKey(own) === enumKey(name)) ?? name);
      if (now[name] === undefined) entries.delete(key);
      else entries.set(key, this.patched(entries.get(key) ?? null, before[name], now[name]));
    }
  }

  /** Makes in `value` the change that the SDK made to its copy, in place where it can. */
  private patched(value: Value, before: Datum | undefined, now: Datum): Value {
    if (isDeepStrictEqual(before, now)) return value;
    if (value instanceof Dict && isRecord(before) && isRecord(now)) {
      this.patchFields(value.entries, before.fields, now.fields);
    } else if (Array.isArray(value) && Array.isArray(before) && Array.isArray(now)) {
      now.forEach((item, index) => (value[index] = this.patched(value[index] ?? null, before[index], item)));
      value.length = now.length;
    } else if (value instanceof Uint8Array && now instanceof Uint8Array && now.length === value.length) {
      value.set(now);
    } else {
      return fromDatum(this.run, now, undefined);
    }
    return value;
  }
}

function isShared(value: Value): value is Dict | Value[] | Uint8Array {
  return value instanceof Uint8Array || Array.isArray(value) || (value instanceof Dict && !value.twin);
}
