// Runs the basic flows of other projects' clients against the sandbox, over TLS: npm run sandbox:clients
// They are installed in a temporary folder, and then run where there is only loopback.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSandbox } from '../../runner/entry/sandbox/index.js';
import { packageRoot } from '../../runner/support/index.js';
import { isOffline, rerunOffline } from './offline.js';

const installation = [
  'npm install --prefix . --no-audit --no-fund --silent ably@2.28.0 @ably/chat@1.4.0 @ably/spaces@0.5.2',
  'python3 -m venv venv',
  'venv/bin/pip install --quiet ably==3.1.4',
  'go mod init flows',
  'go get github.com/ably/ably-go/ably@v1.4.1',
  'go build -o go-flows flows.go',
];

const clients = {
  '@ably/chat': 'node chat.mjs',
  '@ably/spaces': 'node spaces.mjs',
  'ably-python': 'venv/bin/python flows.py',
  'ably-go': './go-flows',
};

async function run(cwd: string): Promise<number> {
  if (!isOffline())
    throw new Error('These clients use ports 80 and 443, so they run only where loopback is the only network.');
  const { key, caFile, close } = await startSandbox({ port: 80, tlsPort: 443 });
  const env = { PATH: process.env.PATH, ABLY_KEY: key, NODE_EXTRA_CA_CERTS: caFile, SSL_CERT_FILE: caFile };
  let failures = 0;
  for (const [name, line] of Object.entries(clients)) {
    const [command = '', ...args] = line.split(' ');
    const [code] = await once(spawn(command, args, { cwd, env, stdio: 'inherit', timeout: 120_000 }), 'exit');
    console.log(code === 0 ? 'PASS' : 'FAIL', name);
    if (code !== 0) failures++;
  }
  await close();
  return failures ? 1 : 0;
}

const [installed] = process.argv.slice(2);
if (installed) process.exitCode = await run(installed);
else {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'uts-clients-'));
  try {
    fs.cpSync(join(packageRoot, 'scripts/sandbox/clients'), cwd, { recursive: true });
    for (const [command = '', ...args] of installation.map((line) => line.split(' '))) {
      execFileSync(command, args, { cwd, stdio: 'inherit' });
    }
    process.exitCode = rerunOffline([cwd]);
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}
