import type { LoadedSpecs } from '../index.js';
import { plural } from '../../support/index.js';
import type { Erratum } from './types.js';

const effects = {
  edit: 'edits',
  'spec-error': 'marks as spec-error',
  pseudocode: 'supplies',
  helper: 'supplies a helper to',
  runs: 'follows',
};

/** The errata that change any of the specs, each with the IDs of the tests that it changes. */
function appliedErrata({ errata, files }: LoadedSpecs): { erratum: Erratum; tests: string[] }[] {
  const changed = files.flatMap(({ tests }) => tests.filter((test) => test.errata.length > 0));
  return errata
    .map((erratum) => {
      return { erratum, tests: changed.filter((test) => test.errata.includes(erratum.name)).map(({ id }) => id) };
    })
    .filter(({ tests }) => tests.length > 0);
}

export function describeErrata(specs: LoadedSpecs, listTests: boolean): string {
  const applied = appliedErrata(specs);
  const entries = applied.flatMap(({ erratum: { name, action, reason, clause }, tests }) => [
    `${name}: ${effects[action.kind]} ${plural(tests.length, 'test')}`,
    `  ${reason} (${clause})`,
    ...(listTests ? tests.map((id) => `    ${id}`) : []),
    '',
  ]);
  const stale = specs.staleErrata.map(({ file, line, message }) => `STALE ${file}:${line}: ${message}`);
  const needless = specs.adoptedErrata.filter((name) => !applied.some(({ erratum }) => erratum.name === name));
  const notes = [...needless.map((name) => `ADOPTED ${name}: these specs already have its correction.`), ...stale];
  const changed = new Set(applied.flatMap(({ tests }) => tests)).size;
  const total = specs.files.flatMap(({ tests }) => tests).length;
  const staleCount = new Set(specs.staleErrata.map(({ name }) => name)).size;
  const summary = `Errata: ${applied.length} of ${specs.errata.length} apply, ${staleCount} stale. They change ${changed} of ${plural(total, 'test')}.`;
  return [...entries, ...notes, ...(notes.length > 0 ? [''] : []), summary, ''].join('\n');
}

/** Text to stand above the patch, where `git apply` ignores it. */
export function patchPreamble(specs: LoadedSpecs): string {
  const lines = appliedErrata(specs).flatMap(({ erratum: { name, action, reason, clause }, tests }) => {
    if (action.kind === 'runs') return [];
    const unfixed = action.kind === 'spec-error' ? ` Not corrected below: ${tests.join(', ')}` : '';
    return [`# ${name}: ${reason} (${clause})${unfixed}\n`];
  });
  return `${lines.join('')}\n`;
}
