/** One member as an IDL declares it. `form` is in the notation of notation.ts: a type, or a method's overloads. */
export interface DeclaredMember {
  form: string | string[];
  clauses?: string[];
  nullable?: true;
  readonly?: true;
  /** Optional, internal, or only for some platforms: an SDK need not show it. */
  optional?: true;
}

export interface DeclaredType {
  extends?: string;
  /** Types whose members it takes in, such as `EventEmitter<ChannelEvent,ChannelStateChange>`. */
  embeds?: string[];
  /** The names of its type parameters. */
  generics?: string[];
  clauses?: string[];
  internal?: true;
  /** The names of its longest constructor's parameters. */
  positional?: string[];
  /** A static member's name starts with `+`. */
  members: Record<string, DeclaredMember>;
}

/** Each member's number on the wire, where it has one. */
export type EnumMembers = Record<string, number | null>;

/** What features specs declare: names, types and clause IDs. */
export interface Declarations {
  types: Record<string, DeclaredType>;
  enums: Record<string, EnumMembers>;
}

/** A declaration that could not be read, and so declares nothing. */
export interface IdlFault {
  file: string;
  line: number;
  message: string;
  type?: string;
  member?: string;
}

/** How a run's checkouts differ from the declarations that ship in the package. It is plain JSON. */
export interface Vocabulary extends Declarations {
  /** Equal for equal vocabularies. */
  key: string;
  faults: IdlFault[];
}
