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
import { findRoot } from '../../../spec/index.js';
import { plural, UsageError } from '../../../support/index.js';
import { listInput } from '../inputs.js';
import { complaintOf, runCli } from '../run-cli.js';
import { limitedTable } from '../summary.js';
import { setOutputs, writeSummary } from '../workflow.js';

/** An entry of `uts lint --format json`. */
interface Finding {
  rule: string;
  severity: string;
  message: string;
  file: string;
  line: number;
}

export async function lint(): Promise<number> {
  const sources = listInput('sources');
  const outcome = await runCli(['lint', '--format=json', '--', ...sources], { capture: true });
  if (outcome.code === 2 || !outcome.stdout) throw new UsageError('LINT_FAILED', complaintOf(outcome));
  const all = JSON.parse(outcome.stdout) as Finding[];
  const errors = all.filter(({ severity }) => severity === 'error');
  const findings = [...errors, ...all.filter(({ severity }) => severity !== 'error')];
  const warnings = findings.length - errors.length;
  const tally = `${plural(errors.length, 'error')}, ${plural(warnings, 'warning')}.`;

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
