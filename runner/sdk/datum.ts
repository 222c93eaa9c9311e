/** A value on its way between a spec and an SDK. `null` is the absent value of every language. */
export type Datum =
  | null
  | boolean
  | number
  | string
  | Uint8Array
  | Datum[]
  | RecordDatum
  | EnumDatum
  | TimeDatum
  | Handle
  | CallbackDatum;

/** A JSON object or, with a `type`, plain data such as ClientOptions. Field names are the features spec's. */
export interface RecordDatum {
  kind: 'record';
  type?: string;
  fields: Fields;
}

export type Fields = Record<string, Datum>;

/** Going to the SDK, `name` is in UPPER_SNAKE_CASE. Coming back, case and punctuation do not matter. */
export interface EnumDatum {
  kind: 'enum';
  type?: string;
  name: string;
}

/** A moment since the epoch, or a length of time, in milliseconds. */
export interface TimeDatum {
  kind: 'time' | 'duration';
  ms: number;
}

/** An object that stays in the SDK. One object always has the same `id`. */
export interface Handle {
  kind: 'handle';
  id: number;
  /** The features spec's names for the object's real class, most specific first. Empty when it has none. */
  types: string[];
}

/** A function of the spec. One function always has the same `id`, so that it can be unsubscribed. */
export interface CallbackDatum {
  kind: 'callback';
  id: number;
}

/** How an operation ended. */
export type Completion =
  | { kind: 'value'; value: Datum }
  /**
   * The SDK raised or returned an error. Never use this for the adapter's own. `crash` marks a fault in the SDK's code
   * that the language raised, such as a null dereference or a panic, which no test can expect. `stack` then has the SDK's
   * frames, one on a line.
   */
  | { kind: 'thrown'; error: Datum; crash?: boolean; stack?: string };

/** What an SDK lacks, in the features spec's names. An option, a field or an enum value is a member of its type. */
export interface Lack {
  type: string;
  /** Absent when the whole type is lacking. */
  member?: string;
  /** The method is there, and does not take this. */
  parameter?: string;
}

export type Outcome =
  | Completion
  /** It completes later, under this id. */
  | { kind: 'pending'; id: number }
  /** The SDK lacks a member, parameter or option that it should have: the test fails. */
  | { kind: 'missing'; reason: string; lack?: Lack }
  /** An optional feature, an input the language cannot express, or an internal with no counterpart. */
  | { kind: 'unsupported'; reason: string };
