import { compareNaturally, groupBy } from './order.js';
import { inOneSitting } from './runs.js';
import type { Column, Run, RunColumn, TranslatedSuite } from './types.js';

/** Each SDK's newest run, beside its other versions of the same sitting; then the hand-translated suites. */
export function chooseColumns(history: Run[], suites: TranslatedSuite[]): Column[] {
  const slugs = new Set<string>();
  const labels = new Set<string>();
  const named = (label: string, slug: string): { label: string; slug: string } => ({
    label: claim(labels, label),
    slug: claim(
      slugs,
      slug
        .replace(/[^\w.-]+/g, '-')
        .replace(/^[._-]+|[.-]+$/g, '')
        .slice(0, 100) || 'sdk',
    ),
  });

  const columns: Column[] = [];
  const bySdk = [...groupBy(history, (run) => run.name)].sort(([a], [b]) => compareNaturally(a, b));
  for (const [name, runs] of bySdk) {
    const current = runs.filter((run) => inOneSitting(run, runs.at(-1)!));
    const newestOfEach = [...new Map(current.map((run) => [run.version, run])).values()];
    newestOfEach.sort((a, b) => compareNaturally(b.version, a.version));
    for (const [index, run] of newestOfEach.entries()) {
      const label = `${name} ${run.version}`;
      columns.push({ kind: 'run', run, ...named(label, index === 0 ? name : label) });
    }
  }
  for (const suite of suites.toSorted((a, b) => compareNaturally(a.name, b.name))) {
    columns.push({ kind: 'translated', suite, ...named(`${suite.name} (translated)`, `${suite.name}-translated`) });
  }
  return columns;
}

export function runColumns(columns: Column[]): RunColumn[] {
  return columns.filter((column) => column.kind === 'run');
}

/** Case is ignored, as some file systems ignore it. */
function claim(taken: Set<string>, wanted: string): string {
  let name = wanted;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted}-${number}`;
  taken.add(name.toLowerCase());
  return name;
}
