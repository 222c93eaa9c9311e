// Runs ably-go's own integration tests against the sandbox: npm run sandbox:ably-go -- [--run REGEX] [--jobs N] [--json]
// The suite names Ably's hosts, so it is built in a temporary copy and then run where there is only loopback.
import { execFile, execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { startSandbox } from '../../runner/entry/sandbox/index.js';
import { packageRoot } from '../../runner/support/index.js';
import { upstream } from '../upstream.js';
import { startJwtServer } from './jwt-server.js';
import { isOffline, rerunOffline } from './offline.js';

const MODULE = 'github.com/ably/ably-go@v1.4.1';
const EXPECTED_PASSES = 117;
const JWT_URL = 'UTS_JWT_URL';

/** The addresses that the suite has no setting for. No test's checks are changed. */
const addresses: [file: string, from: RegExp, to: string][] = [
  ['ablytest/sandbox.go', /"https:\/\/%s\.realtime\.ably\.net\/%s"/, '"https://%s/%s"'],
  ['ablytest/sandbox.go', /"https:\/\/echo\.ably\.io\/createJWT"/, `os.Getenv("${JWT_URL}")`],
  ['ably/rest_client_integration_test.go', /"https:\/\/sandbox-rest\.ably\.io\/stats"/, '"https://localhost/stats"'],
];

const { values: flags } = parseArgs({
  options: {
    run: { type: 'string', default: '' },
    jobs: { type: 'string', default: '4' },
    json: { type: 'boolean', default: false },
    built: { type: 'string' },
  },
});

function build(folder: string): void {
  const go = (cwd: string, ...args: string[]): string =>
    execFileSync('go', args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  const { Dir } = JSON.parse(go(folder, 'mod', 'download', '-json', MODULE)) as { Dir: string };
  execFileSync('cp', ['-R', '--no-preserve=mode', `${Dir}/.`, folder]);
  fs.cpSync(join(upstream, 'submodules/ably-common'), join(folder, 'common'), { recursive: true });
  for (const [file, from, to] of addresses) {
    const source = fs.readFileSync(join(folder, file), 'utf8');
    if (!from.test(source)) throw new Error(`${file} of ${MODULE} does not hold ${from}`);
    fs.writeFileSync(join(folder, file), source.replace(from, to));
  }
  go(join(folder, 'ably'), 'test', '-c', '-vet=off', '-tags=integration', '-o', 'suite.test');
}

function integrationTests(folder: string): string[] {
  return fs
    .readdirSync(folder)
    .filter((file) => file.endsWith('_integration_test.go'))
    .flatMap((file) => fs.readFileSync(join(folder, file), 'utf8').match(/(?<=^func )Test\w+/gm) ?? [])
    .filter((name) => new RegExp(flags.run).test(name));
}

async function run(cwd: string): Promise<number> {
  if (!isOffline())
    throw new Error("The suite dials Ably's hosts, so it runs only where loopback is the only network.");
  // The two servers share a CA that goes with the copy.
  process.env.UTS_CACHE_DIR = join(cwd, 'cache');
  const [sandbox, jwts] = await Promise.all([startSandbox({ port: 80, tlsPort: 443 }), startJwtServer()]);
  const env = {
    ABLY_ENDPOINT: 'localhost',
    ABLY_PROTOCOL: flags.json ? 'application/json' : '',
    SSL_CERT_FILE: sandbox.caFile,
    [JWT_URL]: `https://127.0.0.1:${jwts.port}/createJWT`,
  };
  // A process each, since a test that panics ends all those that share its process.
  const outputOf = (name: string): Promise<string> =>
    new Promise((resolve) => {
      const args = ['-test.v', '-test.timeout=4m', `-test.run=^${name}$`];
      execFile('./suite.test', args, { cwd, env, maxBuffer: 1 << 26 }, (error, stdout, stderr) =>
        resolve(error ? `${stdout}${stderr}`.replace(`--- PASS: ${name} `, '') : stdout),
      );
    });

  const names = integrationTests(cwd);
  const waiting = [...names];
  const outcomes: Record<string, string[]> = { PASS: [], SKIP: [], FAIL: [] };
  const logs = join(packageRoot, 'uts-results/ably-go-suite');
  fs.rmSync(logs, { recursive: true, force: true });
  fs.mkdirSync(logs, { recursive: true });
  const work = async (): Promise<void> => {
    for (let name; (name = waiting.shift());) {
      const output = await outputOf(name);
      const outcome = new RegExp(`^--- (PASS|SKIP): ${name} `, 'm').exec(output)?.[1] ?? 'FAIL';
      outcomes[outcome]?.push(name);
      fs.writeFileSync(join(logs, `${name}.log`), output);
      if (outcome !== 'PASS') console.log(outcome, name);
    }
  };
  await Promise.all(Array.from({ length: Number(flags.jobs) }, work));
  await Promise.all([sandbox.close(), jwts.close()]);

  const { PASS = [], SKIP = [], FAIL = [] } = outcomes;
  console.log(
    `${MODULE}: ${PASS.length} of ${names.length} pass, ${FAIL.length} fail, ${SKIP.length} skip themselves.`,
  );
  console.log(`Each test's output is in ${logs}`);
  return PASS.length > 0 && PASS.length >= (flags.run ? names.length : EXPECTED_PASSES) ? 0 : 1;
}

if (flags.built) process.exitCode = await run(join(flags.built, 'ably'));
else {
  const folder = fs.mkdtempSync(join(tmpdir(), 'uts-ably-go-'));
  try {
    build(folder);
    process.exitCode = rerunOffline([...process.argv.slice(2), '--built', folder]);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
