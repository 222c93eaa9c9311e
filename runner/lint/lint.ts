import { describeIdlFault, loadSpecs, loadVocabulary, useVocabulary } from '../spec/index.js';
import { didYouMean, UsageError } from '../support/index.js';
import { applyRules, type Located } from './apply-rules.js';
import { readDocuments } from './context/read-documents.js';
import { ruleNames, rules } from './rules/index.js';

export { rules };

export interface LintOptions {
  cwd: string;
  /** The names of the rules to leave out. */
  disable: string[];
  /** Read the specs as errata correct them, not as written. */
  withErrata: boolean;
  errataDirs?: string[];
  /** Features specs to use instead of the checkout's. */
  features?: string[];
}

export interface Linted {
  findings: Located[];
  tests: number;
  warnings: string[];
}

export async function lint(
  sources: string[],
  { cwd, disable, withErrata, errataDirs, features }: LintOptions,
): Promise<Linted> {
  const unknown = disable.find((name) => !ruleNames.includes(name));
  if (unknown !== undefined) {
    const hint = `${didYouMean(unknown, ruleNames)} uts lint --list-rules prints them all.`;
    throw new UsageError('BAD_OPTION', `There is no lint rule "${unknown}" to disable.${hint}`);
  }
  const corrected = await loadSpecs(sources, { cwd, errata: true, errataDirs });
  const specs = withErrata ? corrected : await loadSpecs(sources, { cwd, errata: false });
  const documents = await readDocuments(specs, features);
  const named = await loadVocabulary(features ?? []);
  useVocabulary(named ?? specs.files[0]?.vocabulary);
  const enabled = rules.filter(({ name }) => !disable.includes(name));
  const findings = applyRules(enabled, { documents, staleErrata: corrected.staleErrata, ruleNames });
  if (specs.files.length === 0 && findings.length === 0)
    throw new UsageError('NO_TESTS', `No tests in ${specs.sources.join(', ')}, so there is nothing to lint.`);

  // `missing-test-id` reports the tests that have no ID.
  const warnings = specs.warnings.filter((warning) => !warning.includes(' no Test ID'));
  warnings.push(...(named?.faults.map(describeIdlFault) ?? []));
  if (documents.some(({ spec, catalogue }) => spec && catalogue.files.length === 0))
    warnings.push(
      'With no features spec beside these specs, spec points are not checked. Name one with --features FILE.',
    );
  return { findings, tests: specs.files.flatMap(({ tests }) => tests).length, warnings };
}
