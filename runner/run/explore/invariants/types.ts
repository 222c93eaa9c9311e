import type { Subject } from '../terms/index.js';
import type { Plain } from '../walk/plain.js';

export const areas = ['connection', 'auth', 'channel', 'publishing', 'presence', 'rest'] as const;
export type Area = (typeof areas)[number];

export const operators = [
  'not',
  'oneOf',
  'includes',
  'includesAny',
  'within',
  'anyOrder',
  'atLeast',
  'atMost',
] as const;

/** A value, `$fact`, a choice of values, or operators that must all hold. */
export type Pattern = Plain;

export interface Invariant {
  id: string;
  area: Area;
  clauses: string[];
  says: string;
  for: Subject;
  when: Record<string, Pattern>;
  /** It says nothing where all of any one of these match. */
  unless: Record<string, Pattern>[];
  then: Record<string, Pattern>;
  /** The facts that tell one cause from another. */
  by: string[];
  /** The model can follow an SDK that breaks it, so the walk goes on checking. */
  survivable: boolean;
  file: string;
  line: number;
}

export const clientOf = ({ area }: Pick<Invariant, 'area'>): 'rest' | 'realtime' =>
  area === 'rest' ? 'rest' : 'realtime';

/** The Test ID of an invariant that held, or of one cause of its breaking. */
export function testId(invariant: Invariant, cause = ''): string {
  return `${clientOf(invariant)}/unit/${invariant.clauses[0]}/${invariant.id}${cause && `-${cause}`}-0`;
}
