// Stands in front of a real driver, and spoils its messages with the fault that a file names when a session opens.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { faults } from './faults.mjs';

const [switchFile, program, ...args] = process.argv.slice(2);
const driver = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
const write = (stream, message) => stream.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
let fault = {};

// A hook changes a message in place. It may instead return a result, which answers a request unseen, or `false`.
function relay(from, to, back, hook) {
  return createInterface({ input: from }).on('line', (line) => {
    const message = JSON.parse(line);
    if (message.method === 'open') fault = faults[readFileSync(switchFile, 'utf8')] ?? {};
    const { id, method, params, result } = message;
    const instead = method ? fault[params.event?.type ?? method]?.(params.event ?? params) : hook(result);
    if (instead === undefined) write(to, message);
    else if (id !== undefined) write(back, { id, result: instead || {} });
  });
}

relay(process.stdin, driver.stdin, process.stdout, (result) => void fault.answer?.(result)).on('close', () =>
  driver.stdin.end(),
);
relay(driver.stdout, process.stdout, driver.stdin, (result) => void (result && fault.result?.(result)));
