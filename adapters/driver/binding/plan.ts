import type { TypeRef } from '../../../runner/spec/vocabulary/index.js';
import type { Datum, Fields, Handle, Lack } from '../../../runner/sdk/index.js';
import type { Names } from './names.js';
import { type Native, tagged } from './native.js';

/** A member as the spec used it or, with no `member`, a type as the spec made it. */
export interface Use {
  type: string;
  member?: string;
  target?: Handle | null;
  /** The arguments, or the fields. */
  values: Fields;
  resultUnused?: boolean;
  loan?: number;
}

/** What the IDL and the table say of a function of the spec. */
export interface Signature {
  args: TypeRef[];
  /** The type that a JSON object stands for, by a field that it has. */
  returns?: Record<string, string>;
}

/** What is learnt while one operation is put into the SDK's names. */
export class Plan {
  /** What the SDK lacks if the driver does not find this name, or has no place for the argument at this index. */
  readonly lacks = new Map<string | number, Lack>();

  constructor(
    readonly names: Names,
    readonly callbacks: Map<number, Signature>,
  ) {}

  blame(name: string | number, lack: Lack): void {
    if (!this.lacks.has(name)) this.lacks.set(name, lack);
  }

  /** Lays every name along a path to `lack`. */
  path<T extends Native>(path: T, lack: Lack): T {
    const step: Native = path;
    if (tagged(step, 'export') || tagged(step, 'get')) this.blame(step.name, lack);
    if (tagged(step, 'get')) this.path(step.target, lack);
    return path;
  }
}

export function lackOf({ type, member }: Use, parameter?: string): Lack {
  if (member === undefined) return parameter === undefined ? { type } : { type, member: parameter };
  return parameter === undefined ? { type, member } : { type, member, parameter };
}

/** Has the driver keep a value that the SDK could change. `name` is its path among the spec's arguments. */
export function lent({ loan }: Use, name: string, value: Native): Native {
  const changeable = Array.isArray(value) || tagged(value, 'record') || tagged(value, 'call');
  return loan !== undefined && changeable ? { kind: 'lend', loan, name, value } : value;
}

/** Whether a value is of the kind that a table's `when` or `is` names. */
export function isOfKind(value: Datum, kind: string | boolean): boolean {
  if (typeof kind === 'boolean') return value === kind;
  if (kind === 'String') return typeof value === 'string';
  if (kind === 'List') return Array.isArray(value);
  if (tagged(value, 'handle')) return kind === 'Object' || value.types.includes(kind);
  return tagged(value, 'record') && value.type === kind;
}
