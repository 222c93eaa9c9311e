import type { SpecFile } from '../types.js';
import { packageRoot } from '../../support/index.js';
import { regexOf } from './search.js';
import type { Erratum, IdSet } from './types.js';

const matchesAny = (globs: string[], name: string): boolean => globs.some((source) => regexOf(source).test(name));

export const includes = ({ ids, globs }: IdSet, id: string): boolean => ids.includes(id) || matchesAny(globs, id);

export const isPattern = ({ tests, files }: Erratum): boolean => tests.globs.length + files.length > 0;

export const isBundled = ({ root, file }: SpecFile): boolean => root === packageRoot && file.startsWith('specs/');

/** Globs describe upstream's tree. Other people's specs may share its ID scheme, and are not theirs to correct. */
const isUpstream = ({ file }: SpecFile): boolean => file.startsWith('uts/');

export function selectsFile(erratum: Erratum, file: SpecFile): boolean {
  return isUpstream(file) && matchesAny(erratum.files, file.file);
}

export function selectsTest(erratum: Erratum, file: SpecFile, id: string): boolean {
  const named = isUpstream(file) ? includes(erratum.tests, id) : erratum.tests.ids.includes(id);
  return (named || selectsFile(erratum, file)) && !includes(erratum.except, id);
}
