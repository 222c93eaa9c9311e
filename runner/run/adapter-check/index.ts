import { resolve } from 'node:path';
import colors from 'picocolors';
import type { Adapter, PrepareOptions, Sdk } from '../../sdk/index.js';
import { resolveAdapter } from '../resolve-adapter.js';
import { seal } from '../workers/seal.js';
import { UsageError } from '../../support/index.js';
import { DriverError } from '../../../adapters/driver/connection.js';
import type { DriverAdapter } from '../../../adapters/driver/driver-adapter.js';
import { DriverSdk } from '../../../adapters/driver/driver-sdk.js';
import { checksFor } from './checks/index.js';
import { type Finding, judge } from './judge.js';

const labels: Record<Finding['status'], string> = {
  ok: colors.green('ok  '),
  skipped: colors.yellow('skip'),
  inapplicable: colors.dim('n/a '),
  failed: colors.red('FAIL'),
};

async function start(adapter: Adapter, options: PrepareOptions, timeoutMs: number): Promise<Sdk> {
  if ('prepareDriver' in adapter)
    return DriverSdk.start(await (adapter as DriverAdapter).prepareDriver(options), timeoutMs);
  const prepared = await adapter.prepare(options);
  seal('nothing');
  return adapter.load(JSON.parse(JSON.stringify(prepared)) as typeof prepared, { timeoutMs });
}

function pattern(grep = ''): RegExp {
  try {
    return new RegExp(grep);
  } catch (error) {
    throw new UsageError('BAD_OPTION', `--grep: ${(error as Error).message}.`);
  }
}

/** Runs `uts adapter check`, and returns its exit code. */
export async function checkCommand(
  name: string,
  options: { sdk?: string; grep?: string; timeout: string },
): Promise<number> {
  if (!/^\d+$/.test(options.timeout)) {
    throw new UsageError('BAD_OPTION', `--timeout takes milliseconds, such as 10000, not "${options.timeout}".`);
  }
  const wanted = pattern(options.grep);
  const cwd = process.cwd();
  const adapter = await resolveAdapter(name, cwd);
  const sdkPath = options.sdk === undefined ? undefined : resolve(options.sdk);
  const progress = (message: string): void => void process.stderr.write(`${message}\n`);
  const findings: Finding[] = [];
  const count = (status: Finding['status']): number => findings.filter((each) => each.status === status).length;
  const report = (finding: Finding): void => {
    const { status, title, detail } = finding;
    findings.push(finding);
    process.stdout.write(`${labels[status]} ${title}\n${detail && `${detail.replace(/^/gm, '       ')}\n`}`);
  };
  let sdk: Sdk;
  try {
    sdk = await start(adapter, { sdkPath, cwd, progress }, Number(options.timeout));
  } catch (error) {
    if (!(error instanceof DriverError)) throw error;
    report({ status: 'failed', title: 'Handshake', detail: error.message });
    return 1;
  }

  try {
    const checks = checksFor(sdk).filter(({ title }) => wanted.test(title));
    if (checks.length === 0) throw new UsageError('BAD_OPTION', `--grep: no check's title matches ${wanted}.`);
    if (sdk instanceof DriverSdk) {
      const { name, version } = sdk.handshake.sdk;
      report({ status: 'ok', title: `Handshake: ${name} ${version}`, detail: '' });
    }
    for (const check of checks) report(await judge(sdk, check));
    const applicable = checks.length - count('inapplicable');
    if (count('skipped') * 2 > applicable) {
      const detail = `${count('skipped')} of ${applicable} were skipped, so little is known of this adapter.`;
      report({ status: 'failed', title: 'Most checks can run', detail });
    }
  } finally {
    await sdk.close();
  }

  process.stdout.write(`\n${count('ok')} passed, ${count('failed')} failed, ${count('skipped')} skipped\n`);
  if (count('failed') > 0 && sdk instanceof DriverSdk)
    process.stdout.write("To see one check's messages, add --grep TITLE and set UTS_DRIVER_LOG=FILE.\n");
  return count('failed') > 0 ? 1 : 0;
}
