import type { Sdk } from '../../sdk/index.js';
import { type Check, Inapplicable, Mismatch, Skipped, type Way } from './check.js';
import { NoRealtime, Probe } from './probe.js';

export interface Finding {
  title: string;
  status: 'ok' | 'failed' | 'skipped' | 'inapplicable';
  detail: string;
}

/** What went wrong in one way, closing its sessions included. */
async function attempt(sdk: Sdk, way: Way): Promise<unknown[]> {
  const probes: Probe[] = [];
  const problems: unknown[] = [];
  try {
    await way((options) => probes[probes.push(new Probe(sdk, options)) - 1]!);
  } catch (error) {
    problems.push(error);
  }
  for (const { session } of probes) {
    try {
      session.close();
    } catch (error) {
      problems.push(error);
    }
  }
  return problems;
}

export async function judge(sdk: Sdk, { title, run, essential }: Check): Promise<Finding> {
  const problems: unknown[] = [];
  const finding = (status: Finding['status'], causes: unknown[]): Finding => {
    const messages = causes.map((cause) => (cause instanceof Error ? cause.message : String(cause)));
    return { title, status, detail: [...new Set(messages)].join('\n') };
  };
  for (const way of [run].flat()) {
    const found = await attempt(sdk, way);
    if (found.length === 0) return finding('ok', []);
    // A crash or a malformed message is the adapter's, whatever another way would show.
    if (!found.every((each) => [Mismatch, Skipped, Inapplicable].some((kind) => each instanceof kind)))
      return finding('failed', found);
    problems.push(...found);
  }
  if (problems.some((each) => each instanceof Mismatch)) return finding('failed', problems);
  if (problems.every((each) => each instanceof Inapplicable)) return finding('inapplicable', problems);
  if (!essential || problems.some((each) => each instanceof NoRealtime)) return finding('skipped', problems);
  return finding('failed', [...problems, 'Every Ably SDK has this, so the driver or its table is hiding it.']);
}
