import { failsRun, type Results } from '../../../results/index.js';
import type { Settings } from '../../../run/index.js';
import { plural } from '../../../support/index.js';
import type { FirstBaseline } from './first-baseline.js';

export interface Outcome {
  /** False if the baseline's run was not green. */
  ok: boolean;
  lines: string[];
  warnings: string[];
}

/** What the user should know of a new baseline. `command` runs the project's tests. */
export function describeBaseline({ check, untriaged }: FirstBaseline, settings: Settings, command: string): Outcome {
  const update = `\`${command} --update-deviations\``;
  const unfitted = `${settings.deviations} has not been fitted to this SDK. Mend that, then run ${update}.`;
  if (!check) return { ok: true, lines: [], warnings: [unfitted] };
  if (check instanceof Error) return { ok: true, lines: [], warnings: [`${check.message}\n${unfitted}`] };

  const { tests, sdk } = check;
  const errors = tests.filter(({ status }) => status === 'error');
  if (errors[0]) {
    const problem = `${plural(errors.length, 'test')} ended in an error, such as ${errors[0].id}: ${errors[0].reason}`;
    return { ok: false, lines: [], warnings: [`${problem}\n${unfitted}`] };
  }
  const passes = tests.filter(({ status }) => status === 'pass').length;
  const red = tests.filter((test) => failsRun(test, settings.strict));
  const warnings = [
    sdk.origin?.kind === 'pinned' &&
      `This project has no ${sdk.name}, so runs test the release pinned by uts. "sdk" in the config names another.`,
    passes === 0 && 'No test passes, so a green run shows nothing.',
    untriaged.length > 0 &&
      `Our triage does not explain ${plural(untriaged.length, 'test')}, such as ${untriaged[0]}. Read the draft ` +
        `entries in ${settings.deviations}: a fault that this checkout already has would be among them.`,
    red.length > 0 && `A run still fails for ${plural(red.length, 'test')}, such as ${red[0]!.id}.`,
  ].filter((text) => text !== false);
  const lines = [
    `${sdk.name} ${sdk.version} passes ${passes} of ${plural(tests.length, 'test')}${atRevision(check)}. ` +
      `The baseline lists ${tests.length - passes}.`,
    ...(settings.tiers.join() === 'unit'
      ? [`That is the unit tier. For all tiers, remove "tier" from the config and run ${update}.`]
      : []),
  ];
  return { ok: red.length === 0, lines, warnings };
}

function atRevision({ spec }: Results): string {
  return spec ? `, with the specs at ${spec.revision.replace(/^([\da-f]{7})[\da-f]+/, '$1')}` : '';
}
