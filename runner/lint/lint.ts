import { existsSync } from 'node:fs';
import { describeIdlFault, loadSpecs, loadVocabulary, useVocabulary } from '../spec/index.js';
import { didYouMean, UsageError } from '../support/index.js';
import { applyRules, type Located, withoutRepeats } from './apply-rules.js';
import { readBaseline, writeBaseline } from './baseline/baseline-file.js';
import { compare, entriesOf } from './baseline/compare.js';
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
  /** The file of known findings, which are left out. */
  baseline?: string;
  /** Make that file hold what is found. */
  updateBaseline?: boolean;
}

export interface Linted {
  findings: Located[];
  tests: number;
  warnings: string[];
  /** How many findings the baseline accounts for, and how many of its entries have been mended. */
  baseline?: { path: string; known: number; fixed: number; updated: boolean };
}

export function requireRules(names: string[]): void {
  const unknown = names.find((name) => !ruleNames.includes(name));
  if (unknown === undefined) return;
  const hint = `${didYouMean(unknown, ruleNames)} uts lint --list-rules prints them all.`;
  throw new UsageError('BAD_OPTION', `There is no lint rule "${unknown}" to disable.${hint}`);
}

export async function lint(
  sources: string[],
  { cwd, disable, withErrata, errataDirs, features, baseline: path, updateBaseline: updated = false }: LintOptions,
): Promise<Linted> {
  requireRules(disable);
  if (updated && path === undefined)
    throw new UsageError(
      'BAD_OPTION',
      '--update-baseline needs a file to write, such as --baseline lint-baseline.json.',
    );
  const baseline = path === undefined || (updated && !existsSync(path)) ? [] : readBaseline(path);
  const corrected = await loadSpecs(sources, { cwd, errata: true, errataDirs });
  const specs = withErrata ? corrected : await loadSpecs(sources, { cwd, errata: false });
  const documents = await readDocuments(specs, features);
  const named = await loadVocabulary(features ?? []);
  useVocabulary(named ?? specs.files[0]?.vocabulary);
  const suite = { documents, staleErrata: corrected.staleErrata, ruleNames };
  const findings = applyRules(rules, suite).filter(({ finding }) => !disable.includes(finding.rule));
  if (specs.files.length === 0 && findings.length === 0)
    throw new UsageError('NO_TESTS', `No tests in ${specs.sources.join(', ')}, so there is nothing to lint.`);

  // `missing-test-id` reports the tests that have no ID.
  const warnings = specs.warnings.filter((warning) => !warning.includes(' no Test ID'));
  warnings.push(...(named?.faults.map(describeIdlFault) ?? []));
  if (documents.some(({ spec, catalogue }) => spec && catalogue.files.length === 0))
    warnings.push(
      'With no features spec beside these specs, spec points are not checked. Name one with --features FILE.',
    );
  const tests = specs.files.flatMap((file) => file.tests).length;
  if (path === undefined) return { findings: withoutRepeats(findings), tests, warnings };

  const { fresh, known, fixed, unseen } = compare(baseline, findings, documents, disable);
  if (updated) writeBaseline(path, [...unseen, ...entriesOf(findings)]);
  const counts = { path, known: withoutRepeats(updated ? findings : known).length, fixed, updated };
  return { findings: updated ? [] : withoutRepeats(fresh), tests, warnings, baseline: counts };
}
