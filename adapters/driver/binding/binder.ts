import { apiType, type TypeRef } from '../../../runner/spec/vocabulary/index.js';
import type { Completion, Datum, Fields, Host, Lack, Member, Outcome } from '../../../runner/sdk/index.js';
import { constantOf, membersOf } from './enums.js';
import { alternatives, Reader } from './from-native.js';
import { lineageOf, type Names, own } from './names.js';
import { type Native, type NativeCompletion, type NativeOutcome, Refusal, tagged } from './native.js';
import { lackOf, Plan, type Signature, type Use } from './plan.js';
import { calleeOf, choose, construction, expressionOf, routesTo } from './routes.js';
import type { Route } from './schema.js';
import { asReturned, toNative } from './to-native.js';

/** Has the driver work out an expression. `reads` promises that it changes nothing. */
export type Evaluate = (expression: Native, reads: boolean) => NativeOutcome;

type Convert = (value: Datum) => Datum;

function declaredType({ type, member = '', values }: Use): TypeRef | undefined {
  const declared = apiType(type)?.members.get(member) ?? apiType(type)?.statics.get(member);
  if (declared?.kind !== 'method') return declared?.type;
  const given = Object.keys(values);
  return declared.signatures.find(({ parameters }) => given.every((key) => parameters.some(({ name }) => name === key)))
    ?.result;
}

function describe({ type, member, parameter }: Lack): string {
  const name = [type, member].filter(Boolean).join('.');
  return parameter === undefined ? name : `parameter ${parameter} in ${name}`;
}

/** Interprets a binding table for one session: the spec's operations go out, and results come back, in its terms. */
export class Binder {
  readonly reader: Reader;
  private readonly callbacks = new Map<number, Signature>();
  /** How to convert the result of each pending operation. */
  private readonly pending = new Map<number, Convert>();
  /** Completions that came before the answer that their operation is pending. */
  private readonly early = new Map<number, Completion>();

  constructor(
    private readonly names: Names,
    private readonly evaluate: Evaluate,
    private readonly host: Host,
    private readonly substitutes: Record<string, string> = {},
  ) {
    this.reader = new Reader(names);
  }

  construct(type: string, fields: Fields, loan?: number): Outcome {
    return this.planned((plan) =>
      this.conclude(plan, this.evaluate(construction(plan, type, fields, loan), false), (value) =>
        tagged(value, 'handle') ? this.reader.handle(value, type) : this.reader.value(value),
      ),
    );
  }

  get({ target, type, name }: Member): Outcome {
    const use: Use = { type, member: name, target, values: {} };
    const outcome = this.use(use, 'get');
    const key = this.typesOf(use)
      .map((owner) => `${owner}.${name}`)
      .find((each) => own(this.substitutes, each));
    if (outcome.kind !== 'missing' || key === undefined) return outcome;
    const substitute = this.follow([{ get: this.substitutes[key] }], use, 'get');
    if (substitute.kind === 'missing') return outcome;
    this.host.substituted?.(key);
    return substitute;
  }

  call({ target, type, name, resultUnused }: Member, values: Fields, loan?: number): Outcome {
    return this.use({ type, member: name, target, values, resultUnused, loan }, 'call');
  }

  set({ target, type, name }: Member, value: Datum): Outcome {
    const use: Use = { type, member: name, target, values: {} };
    const [route = {}] = routesTo(this.names, this.typesOf(use), use, 'get');
    return this.planned((plan) => {
      const place = typeof route.get === 'string' ? calleeOf(plan, route, use) : null;
      if (!tagged(place, 'get'))
        return { kind: 'unsupported', reason: `${this.names.sdk} has no way to set ${type}.${name}` };
      const native = toNative(plan, value, { unit: route.unit, as: route.as === 'not' ? 'not' : undefined });
      return this.conclude(plan, this.evaluate({ ...place, kind: 'set', value: native }, false), () => null);
    });
  }

  completed(id: number, completion: Completion): void {
    const convert = this.pending.get(id);
    if (convert && this.pending.delete(id)) this.host.completed(id, this.completion(completion, convert));
    else this.early.set(id, completion);
  }

  callbackArguments(id: number, args: Datum[]): Datum[] {
    return args.map((arg, index) => {
      const declared = this.callbacks.get(id)?.args[index];
      return this.reader.value(this.plainConstant(arg, declared), declared);
    });
  }

  /** What a function of the spec returned or threw, for the SDK. */
  answer(callback: number | undefined, completion: Completion): NativeCompletion {
    const plan = new Plan(this.names, this.callbacks);
    const returns = callback === undefined ? undefined : this.callbacks.get(callback)?.returns;
    return completion.kind === 'value'
      ? { kind: 'value', value: toNative(plan, asReturned(completion.value, returns)) }
      : { kind: 'thrown', error: toNative(plan, completion.error) };
  }

  private typesOf({ target, type }: Use): string[] {
    return target?.types.length ? target.types : lineageOf(type);
  }

  private use(use: Use, how: 'get' | 'call'): Outcome {
    const outcome = this.follow(routesTo(this.names, this.typesOf(use), use, how), use, how);
    const { target, type } = use;
    // An object of the wrong type is a fault of whatever gave it, and no lack of the type that was expected.
    const stranger = target && target.types.length > 0 && !target.types.some((each) => lineageOf(each).includes(type));
    if (outcome.kind !== 'missing' || !stranger || lineageOf(type).includes(target.types[0] ?? '')) return outcome;
    const actual = this.reader.classOf(target) ?? target.types[0];
    return {
      kind: 'missing',
      reason: `${this.names.sdk} gave an object of class ${actual} with no ${use.member}, where the spec expects ${type}`,
    };
  }

  /** Takes the best route whose method this version of the SDK has. */
  private follow(routes: Route[], use: Use, how: 'get' | 'call'): Outcome {
    const chosen = choose(routes, use);
    if (!Array.isArray(chosen)) return this.planned((plan) => this.refuse(plan, use, chosen));
    const declared = declaredType(use);
    const zeroTypes = this.names.table.convention.zeroIsAbsent ?? [];
    const zeroIsAbsent = alternatives(declared).some(({ name }) => zeroTypes.includes(name)) || undefined;
    let first: Outcome | undefined;
    for (const route of chosen) {
      let absent = false;
      const outcome = this.planned((plan) => {
        const answer = this.evaluate(expressionOf(plan, { zeroIsAbsent, ...route }, use), how === 'get');
        const lack = answer.kind === 'missing' ? plan.lacks.get(answer.name ?? '') : undefined;
        absent = lack?.type === use.type && lack.member === use.member && lack.parameter === undefined;
        if (answer.kind === 'value' && answer.value === null && route.unset)
          return { kind: 'unsupported', reason: route.unset };
        const named =
          answer.kind === 'value' ? { ...answer, value: this.plainConstant(answer.value, declared) } : answer;
        return this.conclude(plan, named, (value) => this.reader.result(value, route, declared));
      });
      if (!absent) return outcome;
      first ??= outcome;
    }
    return first as Outcome;
  }

  /** No route takes these arguments. A method that is not there at all is the larger lack. */
  private refuse(plan: Plan, use: Use, why: { nearest: Route; parameter?: string; needed?: string }): Outcome {
    const callee = calleeOf(plan, why.nearest, use);
    const found = this.evaluate(tagged(callee, 'get') ? { ...callee, kind: 'has' } : callee, true);
    if (found.kind === 'missing' || (found.kind === 'value' && found.value === false)) return this.lacking(lackOf(use));
    if (why.parameter) return this.lacking(lackOf(use, why.parameter));
    const how = why.needed ? `without a ${why.needed}` : 'with these arguments';
    return { kind: 'missing', reason: `${this.names.sdk}'s ${use.type}.${use.member} cannot be called ${how}` };
  }

  /** Names a plain number or string by the SDK's own constants, where its enumeration has no type. */
  private plainConstant(value: Datum, declared: TypeRef | undefined): Datum {
    const type = declared?.name ?? '';
    if (!own(this.names.table.enums, type)?.plain || typeof value === 'object') return value;
    const name = membersOf(this.names, type).find((member) => {
      const constant = this.evaluate(constantOf(this.names, type, member), true);
      return constant.kind === 'value' && constant.value === value;
    });
    return name === undefined ? value : { kind: 'enum', type, name };
  }

  private planned(operation: (plan: Plan) => Outcome): Outcome {
    try {
      return operation(new Plan(this.names, this.callbacks));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return error.outcome.kind === 'missing' && error.outcome.lack ? this.lacking(error.outcome.lack) : error.outcome;
    }
  }

  private lacking(lack: Lack, native?: string): Outcome {
    const same = native === undefined || native === (lack.parameter ?? lack.member);
    const reason = `${this.names.sdk} has no ${describe(lack)}${same ? '' : ` (${native})`}`;
    const excuse = this.names.excuse(lack);
    return excuse ? { kind: 'unsupported', reason: `${reason}: ${excuse}` } : { kind: 'missing', reason, lack };
  }

  private conclude(plan: Plan, answer: NativeOutcome, convert: Convert): Outcome {
    switch (answer.kind) {
      case 'missing': {
        const lack = plan.lacks.get(answer.name ?? answer.position ?? '');
        return lack ? this.lacking(lack, answer.name) : { kind: 'missing', reason: answer.reason };
      }
      case 'unsupported':
        return answer;
      case 'pending': {
        this.pending.set(answer.id, convert);
        const early = this.early.get(answer.id);
        if (early && this.early.delete(answer.id)) this.completed(answer.id, early);
        return answer;
      }
      default:
        return this.completion(answer, convert);
    }
  }

  private completion(completion: Completion, convert: Convert): Completion {
    return completion.kind === 'value'
      ? { kind: 'value', value: convert(completion.value) }
      : { ...completion, error: this.reader.value(completion.error) };
  }
}
