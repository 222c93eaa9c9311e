// Publishes 50,000 messages of 60 kB to a sandbox with a 256 MB heap: npm run sandbox:soak
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../runner/support/index.js';
import { soak } from './publish-load.js';

const cli = join(packageRoot, 'dist/runner/entry/cli/main.js');
const sandbox = spawn(
  process.execPath,
  ['--max-old-space-size=256', cli, 'sandbox', '--port', '0', '--format', 'json'],
  {
    stdio: ['ignore', 'pipe', 'inherit'],
  },
);
try {
  const { port, key } = JSON.parse(String(await once(sandbox.stdout, 'data'))) as { port: number; key: string };
  const started = Date.now();
  const { acknowledged, delivered } = await soak({ port, key, publishes: 50_000 });
  console.log(
    `${acknowledged} acknowledged and ${delivered} delivered in ${Math.round((Date.now() - started) / 1000)} s`,
  );
  const status = `/proc/${sandbox.pid}/status`;
  const peak = existsSync(status) && /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))?.[1];
  if (peak) console.log(`The sandbox's peak resident memory was ${Math.round(Number(peak) / 1024)} MiB`);
} finally {
  sandbox.kill();
}
