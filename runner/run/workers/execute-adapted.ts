import type { Verdict, Workaround } from '../../results/index.js';
import type { Lack, Sdk } from '../../sdk/index.js';
import { adaptedSdk, Usage } from './adapted-sdk.js';
import type { WorkerVerdict } from './messages.js';

interface Attempt {
  verdict: Verdict;
  usage: Usage;
}

/** Executes a test with those of its workarounds that it needs, and names the others. */
export async function executeAdapted(
  sdk: Sdk,
  workarounds: Workaround[],
  execute: (sdk: Sdk) => Promise<Verdict>,
): Promise<WorkerVerdict> {
  async function attempt(active: Workaround[]): Promise<Attempt> {
    const usage = new Usage();
    const changes = active.map(({ change }) => change);
    return { usage, verdict: await execute(adaptedSdk(sdk, changes, usage)) };
  }

  let active = workarounds;
  let best = await attempt(active);
  // An SDK says what it lacks. Whether it needs any other change shows only in a run without it.
  for (const workaround of workarounds.filter(({ change }) => change.kind !== 'drop' && change.kind !== 'read')) {
    if (!best.usage.made.has(workaround.change)) continue;
    const others = active.filter((each) => each !== workaround);
    const plain = await attempt(others);
    if (!helped(workaround, best, plain.verdict)) [active, best] = [others, plain];
  }

  const { verdict, usage } = best;
  const adapted = active.filter(({ change }) => usage.made.has(change));
  const stale = workarounds.filter(
    (each) =>
      !adapted.includes(each) && (verdict.status === 'pass' || !active.includes(each) || usage.spared.has(each.change)),
  );
  const lack = lackBehind(best);
  return {
    ...verdict,
    ...(adapted.length > 0 && { adapted: adapted.map(({ name }) => name) }),
    ...(stale.length > 0 && { staleWorkarounds: stale.map(({ name }) => name) }),
    ...(lack && { lack }),
  };
}

function helped({ change }: Workaround, { verdict, usage }: Attempt, plain: Verdict): boolean {
  if (plain.status === 'pass') return false;
  if (verdict.status !== 'pass') return verdict.reason !== plain.reason || verdict.assertions !== plain.assertions;
  // A test that never connects may be checking that the SDK does so itself.
  return change.kind !== 'connect-first' || usage.connectedEarly.size === 0;
}

/** What the SDK lacks, if that alone is why the test failed. */
function lackBehind({ verdict, usage }: Attempt): Lack | undefined {
  if (verdict.status !== 'fail') return undefined;
  const failed = [verdict, ...(verdict.cases ?? []).filter(({ status }) => status === 'fail')];
  return [...usage.lacks].find(([reason]) => failed.every(({ failure }) => failure?.message === reason))?.[1];
}
