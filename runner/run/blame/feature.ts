import { clausesOverlap, holdsClause } from '../../results/index.js';
import type { Lack } from '../../sdk/index.js';
import {
  type ApiMember,
  apiType,
  type ApiType,
  type Catalogue,
  type SpecTest,
  type TypeRef,
} from '../../spec/index.js';

export function nameOf({ type, member, parameter }: Lack): string {
  if (parameter) return `the ${parameter} parameter of ${type}.${member}`;
  return member ? `${type}.${member}` : type;
}

/** The clauses that require a type, member or parameter. None if the vocabulary does not know them. */
export function clausesOf({ type, member, parameter }: Lack, catalogue: Catalogue): string[] {
  if (member === undefined) return apiType(type)?.clauses ?? [];
  const found = apiType(type)?.members.get(member);
  if (!found || parameter === undefined) return found?.clauses ?? [];
  const declared = parametersOf(found).flatMap(({ name, clauses }) => (name === parameter ? clauses : []));
  if (declared.length > 0) return [...new Set(declared)];
  const naming = catalogue.points
    .filter(
      ({ id, text, retired }) =>
        !retired && found.clauses.some((each) => holdsClause(each, id)) && names(text, parameter),
    )
    .map(({ id }) => id);
  const narrowest = naming.filter((id) => !naming.some((other) => other !== id && holdsClause(id, other)));
  return narrowest.length > 0 ? narrowest : found.clauses;
}

/**
 * Whether a test is one of this very feature: of its clauses, of a clause that speaks of it, or of what can be reached
 * only through it. In doubt it is, since that leaves a plain failure.
 */
export function testsFeature(test: SpecTest, lack: Lack, catalogue: Catalogue): boolean {
  const name = lack.parameter ?? lack.member ?? lack.type;
  return (
    clausesOverlap(test.specPoints, [...clausesOf(lack, catalogue), ...clausesBehind(lack)]) ||
    test.specPoints.some((point) => names(catalogue.byId.get(point)?.text ?? '', name)) ||
    hasWords(`${test.id.split('/').at(-1)} ${test.title}`, name)
  );
}

/** Whether a clause names something as code. */
function names(text: string, name: string): boolean {
  return (text.match(/`[^`]+`/g) ?? []).some((code) => code.split(/\W+/).includes(name));
}

/** Whether text holds a name in any spelling: attachOnSubscribe is in no-attach-on-subscribe-0. */
export function hasWords(text: string, name: string): boolean {
  const words = (each: string): string =>
    ` ${each
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replace(/[\W_]+/g, ' ')
      .toLowerCase()} `;
  return words(text).includes(words(name));
}

/** The clauses of the types that no client leads to without this member, as with `push`. */
function clausesBehind({ type, member, parameter }: Lack): string[] {
  const found = member === undefined || parameter !== undefined ? undefined : apiType(type)?.members.get(member);
  if (!found) return [];
  const otherwise = reachable(['RestClient', 'RealtimeClient', 'ClientOptions'], found.name);
  return [...reachable(typesOf(found), found.name)]
    .filter((each) => !otherwise.has(each))
    .flatMap(({ clauses, members }) => [...clauses, ...[...members.values()].flatMap((each) => each.clauses)]);
}

function reachable(start: string[], avoided: string): Set<ApiType> {
  const found = new Set(start.flatMap((name) => apiType(name) ?? []));
  for (const { members } of found) {
    const next = [...members.values()].filter(({ name }) => name !== avoided).flatMap(typesOf);
    for (const type of next.flatMap((name) => apiType(name) ?? [])) found.add(type);
  }
  return found;
}

function typesOf(member: ApiMember): string[] {
  const namesIn = ({ name, args }: TypeRef): string[] => [name, ...args.flatMap(namesIn)];
  const results = member.kind === 'method' ? member.signatures.map(({ result }) => result) : [member.type];
  return [...results, ...parametersOf(member).map(({ type }) => type)].flatMap((type) => (type ? namesIn(type) : []));
}

function parametersOf(member: ApiMember): Extract<ApiMember, { kind: 'method' }>['signatures'][number]['parameters'] {
  return member.kind === 'method' ? member.signatures.flatMap(({ parameters }) => parameters) : [];
}
