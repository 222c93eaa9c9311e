import { existsSync, realpathSync } from 'node:fs';
import {
  annotate,
  log,
  markdownCode,
  markdownDocument,
  markdownText,
  mostAnnotations,
  workspacePath,
} from '../../../report/index.js';
import type { Finding } from '../../../lint/index.js';
import { findRoot } from '../../../spec/index.js';
import { plural, UsageError } from '../../../support/index.js';
import { flagsFor, input, listInput } from '../inputs.js';
import { complaintOf, runCli } from '../run-cli.js';
import { limitedTable } from '../summary.js';
import { setOutputs, writeSummary } from '../workflow.js';

export async function lint(): Promise<number> {
  const sources = listInput('sources');
  const baseline = input('lint-baseline');
  const flags = [...flagsFor(['errata-dir', 'features'], listInput), ...(baseline ? [`--baseline=${baseline}`] : [])];
  const outcome = await runCli(['lint', '--format=json', ...flags, '--', ...sources], { capture: true });
  if (outcome.code === 2 || !outcome.stdout) throw new UsageError('LINT_FAILED', complaintOf(outcome));
  const all = JSON.parse(outcome.stdout) as Finding[];
  const errors = all.filter(({ severity }) => severity === 'error');
  const findings = [...errors, ...all.filter(({ severity }) => severity !== 'error')];
  const warnings = findings.length - errors.length;
  const tally = `${plural(errors.length, 'error')}, ${plural(warnings, 'warning')}${baseline && baseline !== 'none' ? ' beyond the baseline' : ''}.`;

  for (const { file, line, severity, message, rule } of findings)
    log(`${file}:${line}: ${severity}: ${message} (${rule})`);
  log(tally);
  const roots = sources.filter((source) => existsSync(source)).map((source) => findRoot(realpathSync(source), '.'));
  for (const { file, line, severity, message, rule } of findings.slice(0, mostAnnotations)) {
    const level = severity === 'error' ? 'error' : 'warning';
    annotate({ level, title: rule, file: workspacePath(file, roots), line, message: `${message}\nAt ${file}:${line}` });
  }
  const rows = findings.map(({ file, line, severity, message, rule }) => [
    markdownCode(`${file}:${line}`),
    markdownText(severity),
    markdownCode(rule),
    markdownText(message),
  ]);
  writeSummary(markdownDocument(['## UTS lint', tally, limitedTable(['Where', 'Severity', 'Rule', 'Finding'], rows)]));
  setOutputs({ 'lint-errors': errors.length, 'lint-warnings': warnings });
  return outcome.code;
}
