import { join } from 'node:path';
import type { Results } from '../results/index.js';
import type { SpecFile } from '../spec/index.js';
import { writeAtomically } from '../support/index.js';
import { readClauses } from './clauses.js';
import { dashboardHtml } from './dashboard/page.js';
import { badgeSvg } from './formats/badge.js';
import { coverageJson } from './formats/coverage-json.js';
import { coverageMarkdown } from './formats/coverage-markdown.js';
import { deviationsMarkdown } from './formats/deviations-markdown.js';
import { junitXml } from './formats/junit.js';
import { buildReport } from './model/build-report.js';
import { timeOf } from './model/runs.js';
import type { Report, TranslatedSuite } from './model/types.js';
import { readSpecs } from './read-specs.js';
import { writeBesideBaseline } from './spare-baseline.js';

export interface ReportOptions {
  /** The features specs. By default they are found from the sources that the results record. */
  features?: string[];
  /** The specs that ran. By default they are read again from those sources. */
  specs?: SpecFile[];
  /** The folder that those sources are relative to. */
  cwd?: string;
  /** The deviations file that the run reads, which is never overwritten. */
  baseline?: string;
  suites?: TranslatedSuite[];
  /** Whether every shard should be here, so that a missing one is an error in junit.xml. */
  merging?: boolean;
  warn?(message: string): void;
}

/** Writes every report on these results into `outDir`. */
export async function writeReports(runs: Results[], outDir: string, options: ReportOptions = {}): Promise<Report> {
  const { features = [], cwd = process.cwd(), baseline, suites = [], merging = false, warn } = options;
  const newestFirst = runs.toSorted((a, b) => timeOf(b) - timeOf(a));
  const specs = [...newestFirst, ...suites].map(({ spec }) => spec);
  const report = buildReport(runs, suites, await readClauses(features, specs, cwd, warn));
  const atHand = options.specs ? [{ files: options.specs, current: true }] : await readSpecs(newestFirst, cwd);
  const write = (name: string, content: string): void => writeAtomically(join(outDir, name), content);

  write('coverage.md', coverageMarkdown(report));
  write('coverage.json', coverageJson(report));
  write('junit.xml', junitXml(report, merging));
  write('junit-jenkins.xml', junitXml(report, merging, 'jenkins'));
  write('index.html', dashboardHtml(report, atHand));
  for (const column of report.columns) write(join('badges', `${column.slug}.svg`), badgeSvg(column));
  writeBesideBaseline(outDir, deviationsMarkdown(report), baseline, warn);
  return report;
}
