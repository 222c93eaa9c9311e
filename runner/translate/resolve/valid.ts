import { apiType, enums, type NodeOf } from '../../spec/index.js';
import type { Inference } from './inference.js';
import { alternatives } from './type-refs.js';

/** The types of which `x IS valid` asks for one: those that the vocabulary declares for `x`, if they say enough. */
export function validTypes(types: Inference | undefined, { subject }: NodeOf<'is'>): string[] {
  const names = alternatives(types?.typeOf(subject)).map(({ name }) => name);
  return names.every((name) => name === 'Time' || enums.has(name) || apiType(name)) ? names : [];
}
