import { plural, printableLine } from '../../support/index.js';
import type { Linted } from '../lint.js';
import type { Rule } from '../types.js';

export function tally({ findings, tests, baseline }: Linted): string {
  const errors = findings.filter(({ finding }) => finding.severity === 'error').length;
  if (baseline?.updated)
    return `${baseline.path} now lists the ${plural(baseline.known, 'finding')} in ${plural(tests, 'test')}.`;
  const prefix = baseline ? 'new ' : '';
  const counts = `${plural(errors, `${prefix}error`)} and ${plural(findings.length - errors, `${prefix}warning`)}`;
  return [`${counts} in ${plural(tests, 'test')}.`, ...baselineNotes(baseline)].join(' ');
}

function baselineNotes(baseline: Linted['baseline']): string[] {
  if (!baseline) return [];
  const notes = [`${baseline.path} accounts for ${plural(baseline.known, 'other finding')}.`];
  if (baseline.fixed > 0) notes.push(`It lists ${baseline.fixed} no longer found, which --update-baseline removes.`);
  return notes;
}

/** A line for each finding, then how to fix each kind. */
export function lintText(linted: Linted): string {
  const findings = linted.findings.map(({ finding }) => finding);
  const lines = findings.map(({ file, line, column, severity, message, rule }) =>
    printableLine(`${file}:${line}${column ? `:${column}` : ''}: ${severity}: ${message} [${rule}]`),
  );
  const fixes = [...new Map(findings.map(({ rule, fix }) => [rule, fix]))].map(
    ([name, fix]) => `  ${name} (${findings.filter(({ rule }) => rule === name).length}): ${fix}`,
  );
  return [...(lines.length > 0 ? [...lines, '', 'How to fix:', ...fixes, ''] : []), tally(linted), ''].join('\n');
}

export function rulesText(rules: Rule[]): string {
  const width = Math.max(...rules.map(({ name }) => name.length));
  return rules
    .map(({ name, severity, summary }) => `${name.padEnd(width)}  ${severity.padEnd(7)}  ${summary}\n`)
    .join('');
}
