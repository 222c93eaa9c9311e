import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { Results } from '../../runner/results/types.js';
import { packageRoot } from '../../runner/support/package.js';
import { cliArgs, project, uts } from './cli.js';

/** The URL of one of the package's modules, in the form that the command line under test runs. */
export function moduleUrl(name: string) {
  return pathToFileURL(join(packageRoot, `dist/${name}.js`)).href;
}

/** A spec file. Each key is a Test ID, and its value the pseudocode. */
export function spec(tests: Record<string, string>) {
  const sections = Object.entries(tests).map(
    ([id, code]) => `## ${id}\n\n**Test ID**: \`${id}\`\n\n\`\`\`pseudo\n${code}\n\`\`\`\n`,
  );
  return `# Sample\n\n${sections.join('\n')}`;
}

/** Pseudocode that makes a client with one clientId, and expects another. */
export const clientIs = (given: string, expected = given) =>
  `client = Rest(options: ClientOptions(key: "app.key:secret", clientId: "${given}"))
ASSERT client.auth.clientId == "${expected}"`;

export const passing = clientIs('ann');
export const failing = clientIs('ann', 'bob');

export const resultsIn = (cwd: string, out = 'uts-results'): Results =>
  JSON.parse(readFileSync(join(cwd, out, 'results.json'), 'utf8'));

/** Each test's status, by the last part of its ID. */
export const statusesOf = ({ tests }: Results) =>
  Object.fromEntries(tests.map(({ id, status }) => [id.split('/').at(-1), status]));

/** `uts run specs` in a new project or an earlier one. */
export async function runSpecs(files: Parameters<typeof project>[0] | string, flags: string[] = [], env = {}) {
  const cwd = typeof files === 'string' ? files : project(files);
  const outcome = await uts(['run', 'specs', ...flags], { cwd, env: { RUN_DEVIATIONS: '', ...env } });
  if (!existsSync(join(cwd, 'uts-results/results.json'))) throw new Error(`No results: ${outcome.stderr}`);
  const results = resultsIn(cwd);
  return { ...outcome, results, statuses: statusesOf(results) };
}

/** Starts the command line, for a test that acts while it runs. */
export function start(args: string[], cwd: string, env = {}) {
  const child = spawn(process.execPath, [...cliArgs, ...args], { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  const started = {
    child,
    output: '',
    exited: new Promise<number | null>((resolve) => child.on('close', resolve)),
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (started.output += data));
  return started;
}

export async function until(what: string, condition: () => unknown) {
  for (const deadline = Date.now() + 55_000; !condition(); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}`);
  }
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container nothing may collect an orphan that has ended.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
