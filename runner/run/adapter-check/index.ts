import { resolve } from 'node:path';
import colors from 'picocolors';
import type { Adapter, PrepareOptions, Sdk } from '../../sdk/index.js';
import { resolveAdapter } from '../resolve-adapter.js';
import { seal } from '../workers/seal.js';
import { UsageError } from '../../support/index.js';
import { DriverError } from '../../../adapters/driver/connection.js';
import type { DriverAdapter } from '../../../adapters/driver/driver-adapter.js';
import { DriverSdk } from '../../../adapters/driver/driver-sdk.js';
import { Probe, Skipped } from './probe.js';
import { type OpenProbe, sessionChecks } from './session-checks.js';
import { wireChecks } from './wire-checks.js';

const labels = { ok: colors.green('ok  '), skipped: colors.yellow('skip'), failed: colors.red('FAIL') };
type Result = keyof typeof labels;

function report(result: Result, title: string, detail = ''): Result {
  process.stdout.write(`${labels[result]} ${title}\n${detail && `${detail.replace(/^/gm, '       ')}\n`}`);
  return result;
}

async function start(adapter: Adapter, options: PrepareOptions, timeoutMs: number): Promise<Sdk> {
  if ('prepareDriver' in adapter)
    return DriverSdk.start(await (adapter as DriverAdapter).prepareDriver(options), timeoutMs);
  const prepared = await adapter.prepare(options);
  seal('nothing');
  return adapter.load(JSON.parse(JSON.stringify(prepared)) as typeof prepared, { timeoutMs });
}

async function attempt(sdk: Sdk, title: string, check: (open: OpenProbe) => Promise<void> | void): Promise<Result> {
  const probes: Probe[] = [];
  const problems: unknown[] = [];
  try {
    await check((options) => probes[probes.push(new Probe(sdk, options)) - 1]!);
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
  if (problems.length === 0) return report('ok', title);
  const detail = problems.map((problem) => (problem instanceof Error ? problem.message : String(problem))).join('\n');
  return report(problems.every((problem) => problem instanceof Skipped) ? 'skipped' : 'failed', title, detail);
}

/** Runs `uts adapter check`, and returns its exit code. */
export async function checkCommand(name: string, options: { sdk?: string; timeout: string }): Promise<number> {
  if (!/^\d+$/.test(options.timeout)) {
    throw new UsageError('BAD_OPTION', `--timeout takes milliseconds, such as 10000, not "${options.timeout}".`);
  }
  const cwd = process.cwd();
  const adapter = await resolveAdapter(name, cwd);
  const sdkPath = options.sdk === undefined ? undefined : resolve(options.sdk);
  const progress = (message: string): void => void process.stderr.write(`${message}\n`);
  let sdk: Sdk;
  try {
    sdk = await start(adapter, { sdkPath, cwd, progress }, Number(options.timeout));
  } catch (error) {
    if (!(error instanceof DriverError)) throw error;
    report('failed', 'Handshake', error.message);
    return 1;
  }

  const results: Result[] = [];
  if (sdk instanceof DriverSdk) {
    const driver = sdk;
    results.push(report('ok', `Handshake: ${sdk.handshake.sdk.name} ${sdk.handshake.sdk.version}`));
    for (const { title, run } of wireChecks)
      results.push(await attempt(sdk, title, (open) => run({ sdk: driver, open })));
  }
  for (const { title, run } of sessionChecks) results.push(await attempt(sdk, title, run));
  await sdk.close();

  const count = (result: Result): number => results.filter((each) => each === result).length;
  process.stdout.write(`\n${count('ok')} passed, ${count('failed')} failed, ${count('skipped')} skipped\n`);
  return count('failed') > 0 ? 1 : 0;
}
