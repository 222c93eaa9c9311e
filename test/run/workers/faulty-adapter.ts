import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { moduleUrl } from '../../support/runs.js';

/**
 * An adapter module that wraps the real ably-js adapter, and misbehaves as a client's `clientId` says. Like a driver
 * adapter it starts a process of its own. It writes every process id to `pids`.
 */
export const faultyAdapter = `
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, writeFileSync, writeSync } from 'node:fs';
import real from '${moduleUrl('adapters/ably-js/index')}';

const { setTimeout } = globalThis;
let open = 0;
const faults = {
  loop() { writeFileSync('looping', ''); for (;;); },
  exit() { writeSync(2, 'last words \\u001b[31m\\n'); process.exit(7); },
  leak() { writeSync(2, 'key=myapp.mykey:abcdefghijklmnopqrstuvwx'); process.exit(1); },
  kill() { process.kill(process.pid, 'SIGKILL'); },
  poison() { writeFileSync('poisoned', ''); process.exit(1); },
  chatter() { console.log('{"type":"verdict"}'.repeat(20000)); },
  throw() { throw new Error('the adapter slipped'); },
};

export default {
  name: 'faulty',
  prepare: real.prepare,
  async load(prepared, options) {
    if (existsSync('poisoned')) throw new Error('the SDK is gone');
    const driver = spawn('sleep', ['600'], { stdio: 'ignore' });
    appendFileSync('pids', process.pid + ' ' + driver.pid + '\\n');
    appendFileSync('loads', JSON.stringify(options) + '\\n');
    const sdk = await real.load(prepared, options);
    return {
      lacks: sdk.lacks,
      close: () => sdk.close(),
      open(host, { seed, now }) {
        appendFileSync('seeds', seed + '\\n');
        const session = sdk.open(host, { seed, now });
        const { construct, step, close } = session;
        appendFileSync('open', ++open + '\\n');
        session.close = () => (open--, close.call(session));
        let stalled = false;
        session.construct = (type, fields) => {
          const fault = /"clientId":"(\\w+)"/.exec(JSON.stringify(fields))?.[1];
          faults[fault]?.();
          stalled ||= fault === 'stall';
          return construct.call(session, type, fields);
        };
        session.step = () => (stalled ? new Promise((resolve) => setTimeout(resolve, 1e9)) : step.call(session));
        return session;
      },
    };
  },
};
`;

export const linesOf = (cwd: string, name: string) =>
  existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8').trim().split('\n') : [];

export const pidsIn = (cwd: string) => linesOf(cwd, 'pids').flatMap((line) => line.split(' ').map(Number));
