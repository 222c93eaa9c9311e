import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { packageRoot } from '../../runner/support/package.js';
import { UsageError } from '../../runner/support/usage-error.js';
import { type Apparatus, passingUnmutated, type Trial } from './experiment.js';

const faultSchema = z.strictObject({ clause: z.string(), says: z.string(), find: z.string(), put: z.string() });

/** An edit of ably-js that breaks one clause. */
export type Fault = z.infer<typeof faultSchema>;

/** What the tests that name a fault's clause, and pass without it, make of it. */
export interface Sight {
  fault: Fault;
  seeing: Trial[];
  blind: Trial[];
}

export function loadFaults(): Fault[] {
  return z.array(faultSchema).parse(parse(readFileSync(join(packageRoot, 'scripts/mutation/faults.yaml'), 'utf8')));
}

/** Any run of white space in `find` matches any other. */
export function plant(bundle: string, { clause, find, put }: Fault): string {
  const pattern = find.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+');
  const [place, ...others] = bundle.matchAll(new RegExp(pattern, 'g'));
  if (!place || others.length > 0) {
    const problem = place ? `is in ${others.length + 1} places` : 'is not';
    throw new UsageError(
      'STALE_FAULT',
      `faults.yaml, ${clause}: \`${find}\` ${problem} in ably-js. Bring it up to date.`,
    );
  }
  return bundle.slice(0, place.index) + put + bundle.slice(place.index + place[0].length);
}

export async function sights(faults: Fault[], trials: Trial[], apparatus: Apparatus): Promise<Sight[]> {
  const { copy, bench, progress } = apparatus;
  const about = ({ test }: Trial, { clause }: Fault): boolean => test.specPoints.includes(clause);
  progress(`Planting ${faults.length} faults, each for the tests of its clause`);
  const concerned = trials.filter((trial) => faults.some((fault) => about(trial, fault)));
  const passing = await passingUnmutated(concerned, apparatus);

  const all: Sight[] = [];
  for (const fault of faults) {
    const sdk = copy.with(plant(copy.original, fault));
    const sight: Sight = { fault, seeing: [], blind: [] };
    for (const trial of passing.filter((each) => about(each, fault))) {
      // Only a `fail` is sight: an edit that does not even load would give every test an `error`.
      ((await bench.run(sdk, trial)).status === 'fail' ? sight.seeing : sight.blind).push(trial);
    }
    all.push(sight);
  }
  return all;
}

/** Names each fault that upstream's tests of its clause all miss, and then gives the counts. */
export function describeSights(all: Sight[]): string {
  const missed = all.filter(({ seeing }) => !seeing.some(({ suite }) => suite === 'upstream'));
  const open = missed.filter(({ seeing }) => seeing.length === 0);
  return [
    ...missed.flatMap(({ fault, seeing, blind }) => [
      `${seeing.length > 0 ? 'CLOSED' : 'OPEN'} ${fault.clause}: ${fault.says}`,
      ...blind
        .filter(({ suite }) => suite === 'upstream' || seeing.length === 0)
        .map(({ test }) => `  blind    ${test.id}`),
      ...seeing.map(({ test }) => `  sees it  ${test.id}`),
    ]),
    '',
    `Faults            ${all.length}, in ${new Set(all.map(({ fault }) => fault.clause)).size} clauses`,
    `Seen by upstream  ${all.length - missed.length}`,
    `With the bundled  ${all.length - open.length}`,
  ].join('\n');
}
