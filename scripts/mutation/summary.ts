import { basename } from 'node:path';
import type { Findings, Mutant } from './experiment.js';

/** Each survivor, then the scores. */
export function summarize({ passing, mutants }: Findings): string {
  const survivors = mutants.filter(({ caughtBy }) => !caughtBy);
  const caught = mutants.flatMap(({ caughtBy }) => caughtBy ?? []);
  const unreached = survivors.filter(({ reachedBy, walkedBy }) => reachedBy + walkedBy === 0);
  const upstream = (items: { suite: string }[]): number => items.filter(({ suite }) => suite === 'upstream').length;
  const share = (count: number): string =>
    `${count} of ${mutants.length} (${((100 * count) / mutants.length).toFixed(1)}%)`;

  return [
    ...survivors.map(describeSurvivor),
    '',
    `Passing tests     ${upstream(passing)} upstream, ${passing.length - upstream(passing)} bundled`,
    `Upstream alone    ${share(upstream(caught))}`,
    `With the bundled  ${share(caught.filter(({ suite }) => suite !== 'explore').length)}`,
    `With the walks    ${share(caught.length)}`,
    `Not by a fail     ${caught.filter(({ status }) => status !== 'fail').length} of those caught`,
    `Survivors         ${survivors.length}, of which ${unreached.length} are never true in a passing test or a walk`,
  ].join('\n');
}

function describeSurvivor({ condition: { module, within, line, text }, reachedBy, walkedBy }: Mutant): string {
  return `SURVIVED ${basename(module)} ${within}, bundle line ${line}, true in ${reachedBy} tests and ${walkedBy} walks: if (${text})`;
}
