import { failsRun } from '../../../results/index.js';
import type { Settings } from '../../../run/index.js';
import { plural } from '../../../support/index.js';
import type { FirstBaseline } from './first-baseline.js';

const shownErrors = 3;

/** What the user should know of a new baseline. `ok` is false if its run was not green. */
export function describeBaseline(
  { check, untriaged }: FirstBaseline,
  { deviations, tiers }: Settings,
  command: string,
): { ok: boolean; lines: string[]; warnings: string[] } {
  if (!check || check instanceof Error) {
    const advice = `${deviations} has not been checked against this SDK. When that is mended, run \`${command} --update-deviations\`.`;
    return { ok: true, lines: [], warnings: [...(check ? [check.message] : []), advice] };
  }
  const { tests, sdk, spec } = check;
  const passes = tests.filter(({ status }) => status === 'pass').length;
  const red = tests.filter((test) => failsRun(test, false));
  const warnings = [
    sdk.origin?.kind === 'pinned' &&
      `This project has no ${sdk.name}, so runs test the release pinned by uts. --sdk names another.`,
    passes === 0 && 'No test passes, so a green run shows nothing.',
    untriaged.length > 0 &&
      `Our triage does not explain ${plural(untriaged.length, 'test')}, such as ${untriaged[0]}. ` +
        `${deviations} lists each in a draft entry: read those, since a fault of this checkout would be among them.`,
    ...red.slice(0, shownErrors).map(({ id, status, reason = '' }) => `${id} is ${status}. ${reason}`),
    red.length > 0 && `A run will fail for ${plural(red.length, 'test')} that no baseline can list.`,
  ].filter((text) => text !== false);
  const lines = [
    `${sdk.name} ${sdk.version} passes ${passes} of ${plural(tests.length, 'test')}, with the specs at ${spec?.revision.replace(/^([\da-f]{7})[\da-f]+/, '$1')}. ` +
      `The baseline lists ${tests.length - passes - red.length}.`,
    ...(tiers.join() === 'unit'
      ? [
          `That is the unit tier. For the others, remove "tier" from the config and run \`${command} --update-deviations\`.`,
        ]
      : []),
  ];
  return { ok: red.length === 0, lines, warnings };
}
