import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { SdkOrigin } from '../../../sdk/index.js';
import { ancestors, isFolder, isInside } from '../../../spec/index.js';
import { packageRoot, UsageError } from '../../../support/index.js';
import { projectSdk as goSdk } from '../../../../adapters/ably-go/locate.js';
import { dependencyIn } from '../../../../adapters/ably-java/dependency.js';
import { isCheckout as isJavaCheckout } from '../../../../adapters/ably-java/locate.js';
import { sdkOfProject as jsSdk } from '../../../../adapters/ably-js/locate.js';
import { locateSdk as pythonSdk } from '../../../../adapters/ably-python/locate.js';
import { type BindingTable, readBindingTable } from '../../../../adapters/driver/index.js';

export interface Project {
  adapter: string;
  /** Where the config goes. */
  root: string;
  /** The SDK's source, if the project is a checkout of it. */
  checkout?: string;
  /** What the config is to name as the SDK, so that no other can take its place. */
  sdk?: string;
}

const tableOf = (name: string): Promise<BindingTable> =>
  readBindingTable(join(packageRoot, 'adapters', name, 'binding.yaml'));

/** Each adapter's own search for the SDK, short of setting anything up. */
const searches: Record<string, (cwd: string) => Promise<SdkOrigin>> = {
  'ably-js': async (cwd) => {
    const [path, kind = 'pinned'] = jsSdk(cwd) ?? [];
    return { kind, path };
  },
  'ably-python': async (cwd) => pythonSdk(undefined, cwd, await tableOf('ably-python')).origin,
  'ably-go': async (cwd) => (await goSdk(cwd, await tableOf('ably-go'))).origin,
  'ably-java': async (cwd) => {
    const path = ancestors(cwd).find(isJavaCheckout);
    if (path) return { kind: 'checkout', path };
    const [jar, other] = readdirSync(cwd).filter((name) => /^ably-java-[\d.]+(-SNAPSHOT)?\.jar$/.test(name));
    if (jar && !other) return { kind: 'option', path: join(cwd, jar) };
    return { kind: ancestors(cwd).some((folder) => dependencyIn(folder)) ? 'dependency' : 'pinned' };
  },
};

const rootMarks = ['.git', 'package.json', 'pyproject.toml', 'setup.py', 'go.mod', 'gradlew'];

/** The adapter whose search serves this one, as ably-js's does its other builds. */
export function familyOf(adapter: string): string | undefined {
  return Object.keys(searches).find((name) => `${adapter}-`.startsWith(`${name}-`));
}

/** The nearest checkout of an SDK at or above `cwd`, else the one SDK that the project depends on. */
export async function detectSdk(cwd: string, adapter: string | undefined): Promise<Project> {
  const names = Object.keys(searches).filter((name) => adapter === undefined || name === familyOf(adapter));
  const found = await Promise.all(
    names.map(async (name) => ({ name, ...(await searches[name]!(cwd).catch(foundUnfit)) })),
  );
  const checkouts = found.filter(({ kind }) => kind === 'checkout');
  const nearest = checkouts.filter(({ path }) => checkouts.every((other) => isInside(other.path!, path!)));
  const candidates = nearest.length > 0 ? nearest : found.filter(({ kind }) => kind !== 'pinned');
  if (adapter === undefined && candidates.length !== 1) {
    const problem =
      candidates.length === 0
        ? `${cwd} is not a checkout of an Ably SDK, and depends on none. Run uts init in the SDK's repository, or name`
        : `${cwd} has ${candidates.map(({ name }) => name).join(' and ')}. Choose`;
    throw new UsageError('NO_SDK', `${problem} one, as in --adapter ${candidates[0]?.name ?? 'ably-js'}.`);
  }
  const checkout = nearest[0]?.path;
  const root = checkout && rootMarks.some((name) => existsSync(join(checkout, name))) ? checkout : cwd;
  const sdk = candidates.find(({ kind }) => kind !== 'dependency')?.path;
  return { adapter: adapter ?? candidates[0]!.name, root, checkout, sdk };
}

/** The adapter for the SDK at a path. */
export async function adapterFor(sdk: string): Promise<string> {
  return sdk.endsWith('.jar') ? 'ably-java' : (await detectSdk(isFolder(sdk) ? sdk : dirname(sdk), undefined)).adapter;
}

/** A search refuses only an SDK that it has found. The run says what is wrong with it. */
function foundUnfit(error: unknown): SdkOrigin {
  if (error instanceof UsageError) return { kind: 'dependency' };
  throw error;
}
