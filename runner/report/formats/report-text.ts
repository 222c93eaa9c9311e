import { join } from 'node:path';
import { standings } from '../../results/index.js';
import { plural, printableLine } from '../../support/index.js';
import { caveatsOf, servicesOf } from '../model/describe-run.js';
import type { Column, Report } from '../model/types.js';

/** What `uts report` prints: the totals for standard output, and the notices for standard error. */
export function reportText(report: Report, outDir: string, warnings: string[]): { out: string; notices: string } {
  const lines = (texts: string[]): string => texts.map((text) => `${printableLine(text)}\n`).join('');
  return {
    out: lines([...report.columns.map(totalsLine), `Dashboard: ${join(outDir, 'index.html')}`]),
    notices: lines([
      ...warnings.map((message) => `warning: ${message}`),
      ...report.notices.map(({ level, message }) => `${level}: ${message}`),
    ]),
  };
}

function totalsLine(column: Column): string {
  if (column.kind === 'translated') {
    const { name, translated, tests } = column.suite;
    return `${name}: ${translated.size} of ${plural(tests.length, 'test')} translated`;
  }
  const { run, label } = column;
  const figures = standings.flatMap((each) => (run.standings[each] > 0 ? `${run.standings[each]} ${each}` : []));
  const remarks = [...caveatsOf(run), ...servicesOf(run).map((service) => `service: ${service}`)];
  const totals = [plural(run.outcomes.size, 'test'), ...figures].join(', ');
  return `${label}: ${totals}${remarks.length > 0 ? ` (${remarks.join('; ')})` : ''}`;
}
