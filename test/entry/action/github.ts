import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packageRoot } from '../../../runner/support/package.js';
import { cliArgs, project } from '../../support/cli.js';

interface Step {
  id?: string;
  run?: string;
  env?: Record<string, string>;
}

export const manifest = parse(readFileSync(join(packageRoot, 'action.yml'), 'utf8')) as {
  inputs: Record<string, { default?: string }>;
  outputs: Record<string, { value: string }>;
  runs: { steps: Step[] };
};

/** Starts the entry point as action.yml tells GitHub to, and reads its log and files as GitHub would. */
export async function action(inputs: Record<string, string>, workspace = project()) {
  const valueOf = (name: string) => inputs[name] ?? manifest.inputs[name]!.default ?? '';
  const step = manifest.runs.steps.find(({ id }) => id === 'uts')!;
  const given = Object.entries(step.env!).map(([variable, expression]) => [
    variable,
    valueOf(/^\$\{\{ inputs\.([\w-]+) \}\}$/.exec(expression)![1]!),
  ]);
  const files = project({ output: '', summary: '' });
  const env = {
    ...process.env,
    ...Object.fromEntries(given),
    NO_COLOR: '1',
    GITHUB_ACTIONS: 'true',
    GITHUB_ACTION_PATH: packageRoot,
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: join(files, 'output'),
    GITHUB_STEP_SUMMARY: join(files, 'summary'),
  };
  const direct = process.platform === 'win32';
  const [command, ...args] = direct
    ? [process.execPath, ...cliArgs.map((arg) => arg.replace(/cli([\\/]main)/, 'action$1'))]
    : ['bash', '--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run!];
  const { code, log } = await new Promise<{ code: number; log: string }>((resolve) =>
    execFile(command!, args, { cwd: join(workspace, valueOf('working-directory')), env }, (error, stdout, stderr) =>
      resolve({ code: Number(error?.code ?? 0), log: stdout + stderr }),
    ),
  );
  const written = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^([\w-]+)<<(.+)\n([^]*?)\n\2$/gm);
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
  return { code, log, outputs, commands: commandsIn(log), summary: readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8') };
}

/** The workflow commands that GitHub would obey, in either of its two syntaxes. */
function commandsIn(log: string) {
  const commands: Record<string, string>[] = [];
  let resume: string | undefined;
  for (const line of log.split(/\r\n?|\n/)) {
    const [, name, properties = '', data = ''] =
      /^\s*::([\w-]+)(?: (.*?))?::(.*)$/.exec(line) ?? /##\[(\w+)()\](.*)/.exec(line) ?? [];
    if (!name) continue;
    if (resume) resume = name === resume ? undefined : resume;
    else if (name === 'stop-commands') resume = data;
    else {
      const pairs = properties
        .split(',')
        .flatMap((pair) => (pair ? [pair.split(/=(.*)/, 2).map(decodeURIComponent)] : []));
      commands.push({ name, ...Object.fromEntries(pairs), message: decodeURIComponent(data) });
    }
  }
  return commands;
}
