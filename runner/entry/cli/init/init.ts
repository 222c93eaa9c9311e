import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { configName, resolveEach } from '../../../run/index.js';
import { ancestors, git, isGitUrl, isInside, type LoadedSpecs } from '../../../spec/index.js';
import { printable, readJson, tuneThisProcess, UsageError, writeAtomically, quote } from '../../../support/index.js';
import type { Manifest } from '../../../../adapters/ably-js/manifest.js';
import { colours } from '../terminal/style.js';
import { describeBaseline } from './describe-baseline.js';
import { type FirstBaseline, firstBaseline } from './first-baseline.js';
import { withScript } from './npm-script.js';
import { type Clone, cloneOf } from './pin-specs.js';
import { type InitOptions, planRun } from './plan-run.js';
import { declaredUts, workflow } from './workflow.js';

export type { InitOptions };

/** `uts init`. All is worked out before anything is written. Returns false if a run would not be green. */
export async function init(options: InitOptions, cwd: string, signal: AbortSignal): Promise<boolean> {
  tuneThisProcess();
  const { project, config, flags, specs, warnings } = await planRun(options, cwd);
  const { root, adapter } = project;
  const manifestPath = join(root, 'package.json');
  const manifest = existsSync(manifestPath) ? (readJson(manifestPath, 'BAD_PACKAGE') as Manifest) : undefined;
  const repository = ancestors(root).find((folder) => existsSync(join(folder, '.git'))) ?? root;
  const settings = (await resolveEach({ cwd: root, ...config, ...flags }))[0]!;
  const baselinePath = resolve(root, settings.deviations!);
  const workflowPath = join(repository, '.github', 'workflows', 'uts.yml');

  let baseline: FirstBaseline | undefined;
  if (!isTaken(baselinePath)) baseline = await firstBaseline(adapter, { ...settings, shard: undefined }, specs, signal);
  if (signal.aborted) return false;

  const given = Object.entries(flags).map(([name, value]): [string, string] => [name, String(value)]);
  const words = given.map(([name, value]) => (name === 'sources' ? '' : `--${name} `) + quote(value));
  const command = ['uts run', ...words].join(' ');
  const files = new Map([
    [
      join(root, configName),
      config && `${JSON.stringify(config, undefined, 2).replace(/\[\s+(".*")\s+\]/g, '[$1]')}\n`,
    ],
    [baselinePath, baseline?.text],
    [workflowPath, undefined],
  ]);
  if (![workflowPath, workflowPath.replace(/yml$/, 'yaml')].some(isTaken)) {
    const clones = await clonesFor(settings.sources, specs, root, repository, warnings);
    const inputs = Object.fromEntries(given);
    files.set(
      workflowPath,
      workflow({ project, repository, manifest, clones, inputs, branch: await mainBranch(root) }),
    );
    warnings.push(...packageWarning(manifest));
  }

  const done = (verb: string, path: string, more = ''): void => say(`${verb.padEnd(5)} ${relative(cwd, path)}${more}`);
  for (const [path, text] of files) done(text !== undefined && create(path, text) ? 'Wrote' : 'Kept', path);
  if (manifest?.scripts?.uts !== undefined) done('Kept', manifestPath, ', which has a "uts" script');
  else if (manifest !== undefined) {
    const edited = withScript(readFileSync(manifestPath), 'uts', command);
    if (edited) writeAtomically(manifestPath, edited, { durable: true });
    if (edited) done('Added', manifestPath, `'s script "uts"`);
    else warnings.push(`${manifestPath} has no place for a script, and was left as it is.`);
  }

  const outcome = baseline ? describeBaseline(baseline, settings, command) : { ok: true, lines: [], warnings: [] };
  for (const warning of [...warnings, ...outcome.warnings]) {
    process.stderr.write(`${colours.yellow('warning:')} ${printable(warning)}\n`);
  }
  const there = root === cwd ? '' : ` in ${relative(cwd, root)}`;
  say(
    [
      '',
      ...outcome.lines,
      `Next: \`${command}\`${there}. Commit these files, and have git ignore ${settings.out}/.`,
    ].join('\n'),
  );
  return outcome.ok;
}

const say = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

/** True of a link that leads nowhere, too. */
function isTaken(path: string): boolean {
  return existsSync(dirname(path) + '/') && lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** False if the file has come to exist meanwhile. */
function create(path: string, text: string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (isTaken(path)) return false;
    throw new UsageError('UNWRITABLE_FILE', `${path} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
}

async function mainBranch(root: string): Promise<string> {
  const head = await git(root, ['symbolic-ref', '--short', 'refs/remotes/origin/HEAD']).catch(() => 'main');
  return head.replace(/^origin\//, '');
}

/** The folders of specs that the workflow has to fetch, since the repository does not hold them. */
async function clonesFor(
  sources: string[],
  specs: LoadedSpecs | undefined,
  root: string,
  repository: string,
  warnings: string[],
): Promise<Clone[]> {
  const clones: Clone[] = [];
  for (const [index, source] of sources.entries()) {
    const path = specs?.paths[index];
    const local = !isGitUrl(source);
    if (!path || (local ? isInside(repository, path) : !source.includes('file://'))) continue;
    const checkout = specs.checkouts.find((each) => isInside(each.root, path))!;
    const clone = local && !isAbsolute(source) ? await cloneOf(checkout.root, root) : undefined;
    if (clone) clones.push(clone);
    const problem = clone
      ? `The workflow takes the specs at ${clone.commit.slice(0, 7)}, but a run here reads ${source} as it then is`
      : `${source} is on this machine only, so the workflow cannot read it`;
    warnings.push(`${problem}. To pin the specs for everyone, put a shared URL#commit in "sources".`);
  }
  return clones;
}

function packageWarning(manifest: Manifest | undefined): string[] {
  const declared = declaredUts(manifest);
  if (declared === undefined) {
    return ['The workflow installs uts from the repository variable UTS_PACKAGE. Set that to its git URL#commit.'];
  }
  const local = /^(git\+)?file:(\/|\.\.)/.test(declared);
  return local ? [`package.json takes uts from ${declared}, which the workflow cannot reach. Use its git URL.`] : [];
}
