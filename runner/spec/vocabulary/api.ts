/**
 * The vocabulary that specs and adapters share: every type, member and parameter that a session can be asked for.
 *
 * The runner resolves overloads and names every argument before an adapter sees it. It converts by the declared
 * types: a Time or Duration arrives tagged, an enumeration as an `enum` (modes, events, actions, log levels), and
 * plain data as a record with its `type`. A record holds only the fields that the spec gave; a field or argument
 * given as null is passed as null. A value of the wrong type is passed on unchanged, since that may be the test.
 *
 * A spec's `Message(…)` is plain data until the spec reads from it or passes it to the SDK. The runner then tries
 * `construct` for the types in `builtBySdk`, and passes the handle if it gets one; so an adapter accepts both forms.
 * Any method may answer `pending`: the runner waits at once unless the method is `io`.
 */
import { didYouMean } from '../../support/index.js';
import { memberAliases } from './additions/index.js';
import { type ApiType, ApiTypes } from './api-types.js';
import type { Vocabulary } from './declarations.js';
import { enums, useEnums } from './enums.js';
import { shipped } from './shipped.js';

/** Data whose identity a spec can observe after passing it, so the SDK's own object is what gets passed. */
export const builtBySdk = new Set(['Message', 'PresenceMessage', 'Annotation', 'ObjectMessage']);

let inUse: Vocabulary | undefined;
let types: ApiTypes | undefined;

/** Makes this module answer for a run's checkouts, or with none for the declarations that ship in the package. */
export function useVocabulary(vocabulary: Vocabulary | undefined): void {
  if (vocabulary?.key === inUse?.key) return;
  [inUse, types] = [vocabulary, undefined];
  useEnums(vocabulary?.enums ?? {});
}

const current = (): ApiTypes => (types ??= new ApiTypes({ ...shipped.types, ...inUse?.types }));

/** The type that specs call `name`. */
export const apiType = (name: string): ApiType | undefined => current().get(name);

export const apiTypeNames = (): string[] => current().names();

export const isDeclaredMember = (name: string): boolean => current().declares(name);

/** The features spec's name for a member that some specs spell another way. */
export function memberName(name: string): string {
  return memberAliases.get(name) ?? name;
}

/** What to add to "there is no such member": the line of the IDL that failed to declare it, or the nearest name. */
export function hintForMember(type: string, name: string, known?: Iterable<string>): string {
  const fault = inUse?.faults.find(({ member }) => member === name);
  if (fault) return ` Its declaration at ${fault.file}:${fault.line} cannot be read. ${fault.message}`;
  const { members, statics } = apiType(type) ?? {};
  const values = Object.keys(enums.get(type) ?? {});
  return didYouMean(name, known ?? [...(members?.keys() ?? []), ...(statics?.keys() ?? []), ...values]);
}

export function unknownMemberMessage(type: string, name: string, known?: Iterable<string>): string {
  const hint = hintForMember(type, name, known);
  return `${type} has no member named ${name}${hint && `.${hint}`}`;
}
