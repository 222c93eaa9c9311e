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
import { clientTypes } from './api/clients.js';
import { dataTypes } from './api/data.js';
import { parseSignature, parseType, type Signature, type TypeEntry, type TypeRef } from './api/notation.js';
import { objectInternalTypes } from './api/object-internals.js';
import { objectMessageTypes } from './api/object-messages.js';
import { objectsTypes } from './api/objects.js';

export type { ApiParameter, Signature, TypeRef } from './api/notation.js';

export type ApiMember = { name: string; optional: boolean; required: boolean } & (
  { kind: 'property'; type: TypeRef } | { kind: 'method'; signatures: Signature[] }
);

export interface ApiType extends Omit<TypeEntry, 'members' | 'extends'> {
  name: string;
  /** The type itself, then its ancestors. */
  lineage: string[];
  members: Map<string, ApiMember>;
  statics: Map<string, ApiMember>;
}

const entries = new Map(
  Object.entries({ ...clientTypes, ...dataTypes, ...objectsTypes, ...objectMessageTypes, ...objectInternalTypes }),
);

const typeAliases = new Map(
  Object.entries({
    Rest: 'RestClient',
    Realtime: 'RealtimeClient',
    RestChannelOptions: 'ChannelOptions',
    RealtimeChannelOptions: 'ChannelOptions',
    CipherParamOptions: 'CipherParams',
    AblyException: 'ErrorInfo',
    Exception: 'Error',
    'PublicAPI::ObjectMessage': 'PublicObjectMessage',
    'PublicAPI::ObjectOperation': 'PublicObjectOperation',
  }),
);

const memberAliases = new Map(Object.entries({ fromMap: 'fromJson', toMap: 'toJson', cipherParams: 'cipher' }));

/** Data whose identity a spec can observe after passing it, so the SDK's own object is what gets passed. */
export const builtBySdk = new Set(['Message', 'PresenceMessage', 'Annotation', 'ObjectMessage']);

function build(name: string, entry: TypeEntry): ApiType {
  const parent = entry.extends === undefined ? undefined : apiType(entry.extends);
  const members = new Map(parent?.members);
  const statics = new Map(parent?.statics);
  for (const [key, declared] of Object.entries(entry.members)) {
    const common = { name: key.replace(/^[+~!]+/, ''), optional: key.includes('~'), required: key.includes('!') };
    const member: ApiMember =
      typeof declared === 'string' && !declared.startsWith('(')
        ? { ...common, kind: 'property', type: parseType(declared) }
        : { ...common, kind: 'method', signatures: [declared].flat().map(parseSignature) };
    (key.startsWith('+') ? statics : members).set(member.name, member);
  }
  return { ...entry, name, lineage: [name, ...(parent?.lineage ?? [])], members, statics };
}

const built = new Map<string, ApiType>();

/** The type that specs call `name`. */
export function apiType(name: string): ApiType | undefined {
  const known = built.get(name);
  if (known) return known;
  const canonical = typeAliases.get(name) ?? name;
  const entry = entries.get(canonical);
  if (entry && !built.has(canonical)) built.set(canonical, build(canonical, entry));
  return built.get(canonical);
}

export function apiTypeNames(): string[] {
  return [...entries.keys(), ...typeAliases.keys()];
}

/** The features spec's name for a member that some specs spell another way. */
export function memberName(name: string): string {
  return memberAliases.get(name) ?? name;
}
