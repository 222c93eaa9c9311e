import type { Sdk } from '../sdk/index.js';
import { ParseError, type SpecFile, type SpecTest, type TestPart, useVocabulary } from '../spec/index.js';
import type { CaseResult, Failure, Verdict } from '../results/index.js';
import { maskSecrets, type ServiceAddress } from '../network/index.js';
import { tryingBranches } from './branches.js';
import { assemble } from './program.js';
import { runOnce } from './run-once.js';
import { parseFailure, worst } from './verdict.js';

export interface ExecuteOptions {
  seed: number;
  trace: boolean;
  /** Needed by the integration and proxy tiers. */
  service?: ServiceAddress;
}

function refused(failure: Failure): Verdict {
  return { status: 'spec-error', assertions: 0, reason: failure.message, failure };
}

async function runPart(
  file: SpecFile,
  test: SpecTest,
  part: TestPart,
  variant: string,
  sdk: Sdk,
  options: ExecuteOptions & { used: Set<string> },
): Promise<Verdict> {
  if (part.blocks.length === 0)
    return refused({ message: 'the test has no pseudocode', file: test.file, line: test.line });
  const service = test.tier === 'unit' ? undefined : options.service;
  if (test.tier !== 'unit' && !service) throw new Error(`${test.id} needs a service, and none was started`);
  try {
    const program = assemble(part, file.helpers);
    // Each attempt has its own random names, as they may share an app.
    return await tryingBranches((branches, round) =>
      runOnce(program, { ...options, seed: options.seed + round * 1000, file, sdk, service, variant, branches }),
    );
  } catch (error) {
    if (error instanceof ParseError)
      return refused(parseFailure(error, [...part.blocks, ...part.shared, ...file.helpers]));
    throw error;
  }
}

function combined(runs: { name: string; verdict: Verdict }[]): Verdict {
  const cases = runs.flatMap(({ name, verdict: { status, assertions, reason, failure, cases: rows } }): CaseResult[] =>
    rows
      ? rows.map((row) => ({ ...row, name: `${name}, ${row.name}` }))
      : [{ name, status, assertions, reason, failure }],
  );
  const verdicts = runs.map(({ verdict }) => verdict);
  const warnings = verdicts.flatMap((verdict) => verdict.warnings ?? []);
  const distinct = [...new Map(warnings.map((warning) => [`${warning.rule}:${warning.line}`, warning])).values()];
  return {
    ...(worst(verdicts) ?? verdicts[0] ?? { status: 'error' }),
    assertions: verdicts.reduce((sum, { assertions }) => sum + assertions, 0),
    cases,
    ...(distinct.length > 0 && { warnings: distinct }),
  };
}

function masked(verdict: Verdict): Verdict {
  return JSON.parse(JSON.stringify(verdict), (name, value) =>
    typeof value === 'string' && name !== 'check' ? maskSecrets(value) : value,
  );
}

/** Runs one test, with each of its protocol variants, each in a session of its own. */
export async function executeTest(
  file: SpecFile,
  test: SpecTest,
  sdk: Sdk,
  options: ExecuteOptions,
): Promise<Verdict & { unusedErrata?: string[] }> {
  useVocabulary(file.vocabulary);
  if (test.refusal) return refused({ message: test.refusal.reason, file: test.file, line: test.refusal.line });
  const parts = test.parts ?? [{ name: '', blocks: test.blocks, tables: test.tables, shared: file.shared }];
  const variants = file.variants.length > 0 ? file.variants : [''];
  const runs = [];
  const used = new Set<string>();
  for (const part of parts) {
    for (const [index, variant] of variants.entries()) {
      // Each variant has its own random names, as two may share an app.
      const verdict = await runPart(file, test, part, variant || 'json', sdk, {
        ...options,
        used,
        seed: options.seed + index,
      });
      runs.push({ name: [part.name, variant].filter(Boolean).join(', '), verdict });
    }
  }
  const verdict = runs.length === 1 && runs[0]?.name === '' ? runs[0].verdict : combined(runs);
  const unusedErrata = Object.entries(test.helperErrata ?? {}).flatMap(([erratum, names]) =>
    verdict.status === 'pass' && !names.some((name) => used.has(name)) ? [erratum] : [],
  );
  return {
    ...(options.service?.endpoint ? masked(verdict) : verdict),
    ...(unusedErrata.length > 0 && { unusedErrata }),
  };
}
