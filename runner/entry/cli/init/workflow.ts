import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { stringify } from 'yaml';
import { relativeName } from '../../../spec/index.js';
import { goRelease } from '../../../../adapters/ably-go/overlay.js';
import { modules as javaModules } from '../../../../adapters/ably-java/locate.js';
import type { Manifest } from '../../../../adapters/ably-js/manifest.js';
import { familyOf, type Project } from './detect-sdk.js';
import type { Clone } from './pin-specs.js';

export interface WorkflowPlan {
  project: Project;
  repository: string;
  branch: string;
  manifest: Manifest | undefined;
  clones: Clone[];
  /** For the Action: what uts.config.json does not say. */
  inputs: Record<string, string>;
}

type Step = Record<string, unknown>;

const installers = [
  ['pnpm-lock.yaml', 'corepack enable && pnpm install --frozen-lockfile'],
  ['yarn.lock', 'corepack enable && yarn install --frozen-lockfile'],
  ['package-lock.json', 'npm ci'],
] as const;

/** What each family of adapters needs before a run. */
const setUps: Record<string, (plan: WorkflowPlan) => Step[]> = {
  'ably-js': ({ project, manifest }) => {
    const { build, prepare = '' } = manifest?.scripts ?? {};
    const unbuilt = project.checkout && build && !/\bbuild\b/.test(prepare);
    return unbuilt ? [{ name: 'Build the SDK', run: 'npm run build' }] : [];
  },
  'ably-python': () => [{ uses: 'actions/setup-python@v7', with: { 'python-version': '3.11' } }],
  'ably-go': () => [{ uses: 'actions/setup-go@v7', with: { 'go-version': goRelease, cache: false } }],
  'ably-java': ({ project: { checkout } }) => {
    const tasks = javaModules
      .filter((name) => checkout && existsSync(join(checkout, name)))
      .map((name) => `:${name}:jar`);
    return [
      { uses: 'actions/setup-java@v5', with: { distribution: 'temurin', 'java-version': '17' } },
      ...(tasks.length > 0 ? [{ name: 'Build the SDK', run: `./gradlew ${tasks.join(' ')}` }] : []),
    ];
  },
};

/** What a project's package.json installs as uts. */
export const declaredUts = (manifest: Manifest | undefined): string | undefined =>
  manifest?.devDependencies?.uts ?? manifest?.dependencies?.uts;

/** A GitHub workflow that runs the specs on each pull request, with the Action of the installed package. */
export function workflow(plan: WorkflowPlan): string {
  const { project, repository, branch, manifest, clones, inputs } = plan;
  const folder = relativeName(repository, project.root);
  const family = familyOf(project.adapter);
  const declared = declaredUts(manifest) !== undefined;
  const [, install = 'npm install'] = installers.find(([lock]) => existsSync(join(project.root, lock))) ?? [];
  const given = { ...inputs, ...(folder && { 'working-directory': folder }) };
  const steps: Step[] = [
    { uses: 'actions/checkout@v7', with: { submodules: 'recursive' } },
    { uses: 'actions/setup-node@v7', with: { 'node-version': 22 } },
    ...(declared || (manifest && family === 'ably-js') ? [{ run: install }] : []),
    ...(family ? setUps[family]!(plan) : []),
    ...clones.map(fetchSpecs),
    ...(declared ? [] : [installUts]),
    {
      uses: `./${posix.join(folder, declared ? '' : '.uts', 'node_modules/uts')}`,
      id: 'uts',
      ...(Object.keys(given).length > 0 && { with: given }),
    },
    {
      uses: 'actions/upload-artifact@v7',
      if: '${{ !cancelled() && steps.uts.outputs.out }}',
      with: { name: 'uts-results', path: '${{ steps.uts.outputs.out }}' },
    },
  ];
  const defaults = folder ? { defaults: { run: { 'working-directory': folder } } } : {};
  const document = {
    name: 'UTS',
    on: { pull_request: null, push: { branches: [branch] } },
    permissions: { contents: 'read' },
    jobs: { uts: { 'runs-on': 'ubuntu-latest', ...defaults, steps } },
  };
  const heading = '# Runs the Universal Test Specifications as uts.config.json says, and fails for news.\n';
  return heading + stringify(document, { singleQuote: true, nullStr: '', lineWidth: 0 });
}

const installUts: Step = {
  name: 'Install uts',
  env: { UTS_PACKAGE: '${{ vars.UTS_PACKAGE }}' },
  run: 'npm install --prefix .uts --install-links "${UTS_PACKAGE:?Set this repository variable to the git URL of uts}"',
};

function fetchSpecs({ url, commit, folder }: Clone): Step {
  return {
    name: 'Fetch the specs',
    env: { URL: url, COMMIT: commit, FOLDER: folder },
    run: [
      'git clone --no-checkout -- "$URL" "$FOLDER"',
      'git -C "$FOLDER" checkout --detach "$COMMIT"',
      'git -C "$FOLDER" submodule update --init\n',
    ].join('\n'),
  };
}
