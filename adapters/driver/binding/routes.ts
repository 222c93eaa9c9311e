import type { Fields, Lack } from '../../../runner/sdk/index.js';
import { argumentsOf, conventionalArguments, follow, pathsTaken } from './arguments.js';
import { listOf, type Names, own, spell } from './names.js';
import { along, callOf, type Native, Refusal, tagged, unsupported } from './native.js';
import { isOfKind, lackOf, lent, type Plan, type Use } from './plan.js';
import type { Route } from './schema.js';
import { namedFields } from './to-native.js';

/** The table's routes to a member, under the first of `types` that has any. With none, the convention's. */
export function routesTo(
  names: Names,
  types: string[],
  { type, member = '', target }: Use,
  how: 'get' | 'call',
): Route[] {
  const { members, convention } = names.table;
  const entry = [...types, '*'].map((owner) => own(members, `${owner}.${member}`)).find(Boolean) ?? {};
  const owner = listOf(own(names.table.types, type)?.class ?? type);
  return listOf<Route | string>(entry).map((given) => {
    const route = typeof given === 'string' ? {} : given;
    if (route.get || route.call || route.function || route.unsupported) return route;
    const renamed = typeof given === 'string' ? given : undefined;
    if (target) return { ...route, [how]: renamed ?? names.member(member) };
    const paths = owner.map((name) => (renamed ? `${name}.${renamed}` : spell(convention.static, member, name)));
    return { ...route, [how === 'get' ? 'get' : 'function']: how === 'get' ? paths[0] : paths };
  });
}

/** The arguments that a route has no place for. */
function unplaced(route: Route, { values }: Use, withNulls: boolean): string[] {
  const taken = pathsTaken(route).map((path) => path.split('.')[0]);
  if (!route.args || taken.includes('*')) return [];
  return Object.keys(values).filter((name) => !taken.includes(name) && (withNulls || values[name] !== null));
}

/** The routes that can take these arguments, best first. If there is none, the nearest and what stands in its way. */
export function choose(routes: Route[], use: Use): Route[] | { nearest: Route; parameter?: string; needed?: string } {
  const open = routes.filter(
    ({ when = {}, resultUnused }) =>
      (!resultUnused || use.resultUnused) &&
      Object.entries(when).every(([path, kind]) => isOfKind(follow(use, path)[0], kind)),
  );
  const needed = ({ needs = [] }: Route): string | undefined => needs.find((name) => !Object.hasOwn(use.values, name));
  const byFit = (withNulls: boolean) => (a: Route, b: Route) =>
    unplaced(a, use, withNulls).length - unplaced(b, use, withNulls).length;
  const fitting = open.filter((route) => !needed(route) && unplaced(route, use, false).length === 0);
  if (fitting.length > 0) return fitting.toSorted(byFit(true));
  const nearest = open.toSorted(byFit(false))[0] ?? routes[0] ?? {};
  return { nearest, parameter: unplaced(nearest, use, false)[0], needed: needed(nearest) };
}

/** What a route calls or reads: an export, or a name and the object that has it. */
export function calleeOf(plan: Plan, route: Route, use: Use): Native {
  const path = route.call ?? listOf(route.get)[0];
  const callee =
    path !== undefined && use.target
      ? along(use.target, path.split('.'))
      : plan.names.reach(route.function ?? path ?? '');
  return plan.path(callee, lackOf(use));
}

/** The native expression that follows a route. */
export function expressionOf(plan: Plan, route: Route, use: Use): Native {
  if (route.unsupported) throw unsupported(route.unsupported);
  if (Array.isArray(route.get)) return route.get.map((get) => calleeOf(plan, { get }, use));
  let expression = calleeOf(plan, route, use);
  if (!route.get) {
    const list = route.args ?? conventionalArguments(plan, use);
    expression = { ...callOf(expression, argumentsOf(plan, list, use, pathsTaken(route))), hints: route.hints };
  }
  if (route.then) expression = along(expression, route.then.split('.'));
  const reads = tagged(expression, 'get') || tagged(expression, 'call');
  return route.zeroIsAbsent && reads ? ({ ...(expression as object), zeroIsAbsent: true } as Native) : expression;
}

/** The native expression that makes an object of one of the spec's types. */
export function construction(plan: Plan, type: string, fields: Fields, loan?: number): Native {
  const { names } = plan;
  const entry = own(names.table.types, type);
  const use: Use = { type, values: fields, loan };
  const name = names.classOf(type);
  const noClass = (): Refusal =>
    unsupported(`${names.sdk} has no ${type}${names.excuse({ type })?.replace(/^/, ': ') ?? ' class'}`);
  if (entry?.new) {
    const chosen = choose(listOf(entry.new), use);
    if (!Array.isArray(chosen)) {
      const lack: Lack = lackOf(use, chosen.parameter);
      throw new Refusal({ kind: 'missing', reason: `${names.sdk} cannot make a ${type} of these fields`, lack });
    }
    const [route = {}] = chosen;
    if (!route.function && !route.unsupported && !name) throw noClass();
    return expressionOf(plan, route.unsupported ? route : { function: name, ...route }, use);
  }
  if (!name) throw noClass();
  const given = namedFields(plan, { kind: 'record', type, fields }, undefined, (field, value) =>
    lent(use, field, value),
  );
  const where = names.table.convention.fields === 'named' ? 'named' : 'fields';
  return { kind: 'call', target: { kind: 'export', name }, args: [], [where]: given };
}
