import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { loadSpecs } from '../../runner/spec/index.js';
import { project, uts } from '../support/cli.js';
import { upstream } from '../../scripts/upstream.js';

export { upstream };

/** `describe`, or without the upstream specs a skipped one that says so. */
export function describeUpstream(title: string, body: () => void) {
  if (existsSync(upstream)) describe(title, body);
  else describe.skip(`${title} (needs UTS_UPSTREAM)`, body);
}

export const fence = (code: string, language = 'pseudo') => `\`\`\`${language}\n${code}\n\`\`\`\n`;

export const idLine = (id: string) => `**Test ID**: \`${id}\`\n`;

/** A test whose ID is on its line 3, and whose code starts on its line 7. */
export const specTest = (id: string, code = 'ASSERT true') =>
  `## Title\n\n${idLine(id)}\n### Test Steps\n${fence(code)}\n`;

/** Runs `body` with environment variables set. */
async function withEnv<T>(env: Record<string, string>, body: () => Promise<T>) {
  const before = Object.keys(env).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, env);
  try {
    return await body();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

const cache = project();

export function load(cwd: string, sources = ['.'], env: Record<string, string> = {}) {
  const errata = 'UTS_ERRATA_DIR' in env;
  return withEnv({ UTS_CACHE_DIR: cache, ...env }, async () => {
    const specs = await loadSpecs(sources, { cwd, errata });
    return { ...specs, tests: specs.files.flatMap((file) => file.tests) };
  });
}

export const read = (markdown: string | Uint8Array) => load(project({ 'a.md': markdown }));

export const cli = (args: string[], cwd = project(), env = {}) =>
  uts(args, { cwd, env: { UTS_CACHE_DIR: cache, ...env } });

/** The message of the UsageError that `work` ends with. */
export async function usageError(work: Promise<unknown>) {
  const error = (await work.then(
    () => expect.fail('it was accepted'),
    (thrown: unknown) => thrown,
  )) as Error;
  expect(error.name, error.stack).to.equal('UsageError');
  return error.message;
}
