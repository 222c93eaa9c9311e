import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';

/** While `work` runs, GitHub takes nothing in the log for a command, whatever a spec or an SDK prints. */
export async function withCommandsStopped<T>(work: () => Promise<T>): Promise<T> {
  const token = randomUUID();
  await new Promise((written) => process.stdout.write(`::stop-commands::${token}\n`, written));
  try {
    return await work();
  } finally {
    process.stdout.write(`\n::${token}::\n`);
  }
}

export function setOutputs(outputs: Record<string, string | number | boolean>): void {
  const end = randomUUID();
  const entries = Object.entries(outputs).map(([name, value]) => `${name}<<${end}\n${value}\n${end}\n`);
  append('GITHUB_OUTPUT', entries.join(''));
}

/** GitHub drops a summary of more than 1 MiB whole. */
const mostSummaryBytes = 1_000_000;

export function writeSummary(markdown: string): void {
  const bytes = Buffer.from(markdown);
  const head = bytes.subarray(0, bytes.lastIndexOf('\n', mostSummaryBytes) + 1);
  const fitting = bytes.length <= mostSummaryBytes ? markdown : `${head}\nThe rest is in the reports.\n`;
  append('GITHUB_STEP_SUMMARY', fitting);
}

function append(variable: string, text: string): void {
  const path = process.env[variable];
  if (path) appendFileSync(path, text);
}
