import { digest } from '../../spec/index.js';
import type { Located } from '../apply-rules.js';

/** A message less what changes when other lines do: positions, suggestions and layout. */
export const gistOf = (message: string): string =>
  message
    .replace(/ (?:Did you mean|Its columns are) .*/s, '')
    .replace(/(?<=\blines? |\.(?:md|textile|ya?ml):)\d+/g, '')
    .replace(/\s/g, '');

/** Tells apart the places at which a test has the same fault, whatever their layout. */
export const placeDigest = ({ source }: Located): string => digest(source.replace(/[\s,]/g, '')).slice(0, 8);
