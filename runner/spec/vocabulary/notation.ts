/**
 * What is kept by hand of one type of the SDK's API. It is laid over what the IDL declares.
 *
 * A property is its type: `ErrorInfo`, `[Message]`, `PaginatedResult<Stats>`, `String|TokenDetails`. The plain types
 * are String, Number, Bool, Bytes, Time, Duration, Json, Any, Void, and `Fn<A,B>` for a callback with its arguments.
 * A last argument `Answer` means that the SDK acts on what the callback returns or raises.
 * `Dict<T>` is a map with text keys, and `Set<T>` a list whose order means nothing.
 * A method is `(name: Type, …) Result`, or a list of such overloads. `io` before the result makes it a future.
 * `*name` gathers the named arguments that match no parameter, so `history(limit: 1)` arrives as `params`.
 *
 * `name?` may be left out, and `name@RSC6b1` has that clause.
 *
 * A member's name may start with `+` (static), `~` (an SDK without it is `unsupported`, not failing) or `!` (always
 * present, which is how plain data is recognised). A property replaces the IDL's. Overloads go before the IDL's, and
 * replace those with no other parameter, so a parameter that the IDL gains later still works.
 */
export interface TypeEntry {
  extends?: string;
  embeds?: string[];
  /** It has the members that these types have in common. */
  sharedBy?: string[];
  /** Specs write it as `Type(field: value)`, and it reaches the adapter as a typed record. */
  data?: true;
  /** The names of the constructor's positional parameters. */
  positional?: string[];
  /** An SDK's internal class. Specs construct it, and the adapter builds the SDK's counterpart. */
  internal?: true;
  members?: Record<string, string | string[]>;
  /** The names of members of the IDL to mark with `~`, and with `!`. */
  optional?: string;
  required?: string;
  /** Methods that specs also assign to, as if they were properties. */
  assignable?: string;
}

export type TypeTable = Record<string, TypeEntry>;

/** Entries that the IDL lacks or gets wrong, and why they are needed. */
export interface Addition {
  reason: string;
  types: TypeTable;
}

export interface TypeRef {
  name: string;
  /** The element of `List`, the alternatives of `Union`, or the type arguments. */
  args: TypeRef[];
}

export interface ApiParameter {
  name: string;
  type: TypeRef;
  gathers: boolean;
  optional: boolean;
  /** The clauses that the IDL gives this parameter itself. */
  clauses: string[];
}

export interface Signature {
  parameters: ApiParameter[];
  io: boolean;
  result: TypeRef;
}

/** Several properties of one type. */
export function all(type: string, names: string): Record<string, string> {
  return Object.fromEntries(names.split(' ').map((name) => [name, type]));
}

function splitOutside(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    if ('<['.includes(character)) depth++;
    if ('>]'.includes(character)) depth--;
    if (character === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

export function parseType(text: string): TypeRef {
  const alternatives = splitOutside(text, '|');
  if (alternatives.length > 1) return { name: 'Union', args: alternatives.map(parseType) };
  if (text.startsWith('[')) return { name: 'List', args: [parseType(text.slice(1, -1))] };
  const open = text.indexOf('<');
  if (open < 0) return { name: text, args: [] };
  return { name: text.slice(0, open), args: splitOutside(text.slice(open + 1, -1), ',').map(parseType) };
}

export function parseSignature(text: string): Signature {
  const close = text.indexOf(')');
  const result = text.slice(close + 1).trim();
  const parameters = splitOutside(text.slice(1, close), ',').map((parameter) => {
    const [label = '', type = ''] = splitOutside(parameter, ':');
    const [name = '', ...clauses] = label.split('@');
    const [gathers, optional] = [name.startsWith('*'), name.endsWith('?')];
    return { name: name.replace(/[*?]/g, ''), type: parseType(type), gathers, optional, clauses };
  });
  return { parameters, io: /^io\b/.test(result), result: parseType(result.replace(/^io\b ?/, '') || 'Void') };
}

/** `PublicAPI::ObjectMessage` is `PublicObjectMessage`, and `Stats.Unit` is `StatsUnit`. */
export const flatName = (name: string): string => name.replace(/(?:API)?::|\./g, '');
