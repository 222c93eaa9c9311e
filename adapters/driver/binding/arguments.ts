import { apiType } from '../../../runner/spec/vocabulary/index.js';
import type { Datum, Fields } from '../../../runner/sdk/index.js';
import { fromJson } from './from-native.js';
import { own } from './names.js';
import { along, type Arguments, type Call, callOf, type Native, tagged, unsupported } from './native.js';
import { lackOf, lent, type Plan, type Use } from './plan.js';
import type { Argument, ArgumentRule, Route } from './schema.js';
import { entryCalls, type Lend, namedFields, optionCalls, toNative } from './to-native.js';

const ruleOf = (argument: Argument): ArgumentRule => (typeof argument === 'string' ? { from: argument } : argument);

function sources(args: Argument[]): string[] {
  return args.map(ruleOf).flatMap(({ from, args = [] }) => (from === undefined ? sources(args) : [from]));
}

/** The paths into the spec's arguments that a route has a use for. */
export const pathsTaken = ({ args = [], when = {} }: Route): string[] => [...sources(args), ...Object.keys(when)];

/** The value at a path into the spec's arguments, as far as that is plain data, and the rest of the path. */
export function follow({ target, values }: Use, path: string): [Datum, string[]] {
  const [first = '', ...steps] = path.split('.');
  let value = (first === 'this' ? target : own(values, first)) ?? null;
  while (steps.length > 0 && tagged(value, 'record')) value = own(value.fields, steps.shift() ?? '') ?? null;
  return steps.length === 0 || tagged(value, 'handle') ? [value, steps] : [null, []];
}

/** The arguments of a method that has no entry, or whose entry lists none. */
export function conventionalArguments(plan: Plan, { type, member = '', values }: Use): Argument[] {
  const given = Object.keys(values);
  if (plan.names.table.convention.arguments === 'named') {
    return given.map((from) => ({ from, name: plan.names.member(from) }));
  }
  const declared = apiType(type)?.members.get(member) ?? apiType(type)?.statics.get(member);
  const order =
    (declared?.kind === 'method' ? declared.signatures : [])
      .map(({ parameters }) => parameters.map(({ name }) => name))
      .find((names) => given.every((name) => names.includes(name))) ?? given;
  return order.slice(0, order.findLastIndex((name) => (own(values, name) ?? null) !== null) + 1);
}

/** What a rule reads. A field that another rule takes by itself is left out of its record. */
function read(plan: Plan, from: string, use: Use, taken: string[]): { datum: Datum } | { native: Native } {
  const rest = (fields: Fields, prefix: string): Fields =>
    Object.fromEntries(Object.entries(fields).filter(([name]) => !taken.includes(prefix + name)));
  if (from === '*') return { datum: { kind: 'record', type: use.type, fields: rest(use.values, '') } };
  const [value, steps] = follow(use, from);
  if (steps.length > 0)
    return {
      native: along(
        value,
        steps.map((name) => plan.names.member(name)),
      ),
    };
  return { datum: tagged(value, 'record') ? { ...value, fields: rest(value.fields, `${from}.`) } : value };
}

/** The arguments of a native call. `outermost` is false for a call that is itself an argument. */
export function argumentsOf(plan: Plan, list: Argument[], use: Use, taken: string[], outermost = true): Arguments {
  const built: Arguments = { args: [] };
  const add = (rule: ArgumentRule, value: Native, parameter?: string): void => {
    const key = rule.name ?? built.args.length;
    if (parameter !== undefined && (outermost || rule.name)) plan.blame(key, lackOf(use, parameter));
    if (rule.name) built.named = { ...built.named, [rule.name]: value };
    else built.args.push(value);
  };
  for (const rule of list.map(ruleOf)) {
    if (rule.completion) add(rule, { kind: 'completion' });
    else if (rule.function) {
      const paths = sources(rule.args ?? []);
      if (paths.length > 0 && paths.every((path) => path !== '*' && follow(use, path)[0] === null)) continue;
      const target = plan.path(plan.names.reach(rule.function), lackOf(use, paths[0]?.split('.')[0]));
      add(rule, callOf(target, argumentsOf(plan, rule.args ?? [], use, taken, false)));
    } else if (rule.from === undefined) add(rule, fromJson(rule.value));
    else {
      const source = read(plan, rule.from, use, taken);
      const parameter = rule.from === '*' || rule.from === 'this' ? undefined : rule.from.split('.')[0];
      if ('native' in source) add(rule, source.native, parameter);
      else {
        const passed = pass(plan, rule, source.datum, use, parameter);
        if ('value' in passed) add(rule, passed.value, parameter);
        else {
          built.args.push(...(passed.args ?? []));
          if (passed.named) built.named = { ...built.named, ...passed.named };
          if (passed.spread) built.spread = passed.spread;
        }
      }
    }
  }
  return built;
}

/** One of the spec's values, as one native argument or as any number of them. */
function pass(
  plan: Plan,
  rule: ArgumentRule,
  datum: Datum,
  use: Use,
  parameter?: string,
): { value: Native } | Partial<Arguments> {
  const place = lackOf(use, parameter);
  if (datum === null) {
    const ungiven = rule.name !== undefined && !Object.hasOwn(use.values, rule.from ?? '');
    return ungiven || rule.optional || rule.spread || rule.options ? {} : { value: null };
  }
  if (rule.each) return { value: entryCalls(plan, datum, plan.names.reach(rule.each), rule) };
  if (rule.call) {
    const value: Call = { kind: 'call', target: toNative(plan, datum, rule, place), name: rule.call, args: [] };
    return rule.spread ? { spread: value } : { value };
  }
  if (!rule.spread && !rule.options) return { value: lent(use, rule.from ?? '', toNative(plan, datum, rule, place)) };
  if (Array.isArray(datum) && rule.spread) return { args: datum.map((item) => toNative(plan, item, rule, place)) };
  if (!tagged(datum, 'record')) {
    const given = tagged(datum, 'handle') ? `a ready-made ${datum.types[0] ?? 'object'}` : `a ${typeof datum}`;
    throw unsupported(`${plan.names.sdk} takes ${parameter} one by one, and cannot be given ${given} in their place`);
  }
  const lend: Lend = (name, value) => lent(use, rule.from === '*' ? name : `${rule.from}.${name}`, value);
  return rule.options
    ? { args: optionCalls(plan, datum, rule.options, place, lend) }
    : { named: namedFields(plan, datum, place, lend) };
}
