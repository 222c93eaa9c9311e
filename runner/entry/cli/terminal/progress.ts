import type { Job } from '../../../run/index.js';
import type { TestResult } from '../../../results/index.js';
import { printableLine } from '../../../support/index.js';
import { formatCounts } from './format-summary.js';

export interface Progress {
  tested(result: TestResult): void;
  end(): void;
}

/** For logs: a line for each spec file, as its last test ends. */
export function plainProgress(jobs: Job[]): Progress {
  const files = new Map<string, { planned: number; done: TestResult[] }>();
  for (const { test } of jobs) files.set(test.file, { planned: (files.get(test.file)?.planned ?? 0) + 1, done: [] });
  let count = 0;
  return {
    tested(result) {
      const { planned, done } = files.get(result.file)!;
      const tally = `[${String(++count).padStart(String(jobs.length).length)}/${jobs.length}]`;
      if (done.push(result) < planned) return;
      process.stdout.write(`${tally} ${printableLine(result.file)}: ${formatCounts(done)}\n`);
    },
    end() {},
  };
}

const redrawMs = 100;
const barColumns = 20;
const [clearLine, wrapOff, wrapOn] = ['\r\x1b[2K', '\x1b[?7l', '\x1b[?7h'];

/** For a terminal: one line, redrawn. */
export function liveProgress(jobs: Job[]): Progress {
  const done: TestResult[] = [];
  const start = Date.now();
  const draw = (): void => {
    const filled = Math.floor((barColumns * done.length) / Math.max(jobs.length, 1));
    const bar = '█'.repeat(filled).padEnd(barColumns, '░');
    const line = `${bar} ${done.length}/${jobs.length}  ${Math.floor((Date.now() - start) / 1000)} s  ${formatCounts(done)}`;
    process.stdout.write(`${clearLine}${wrapOff}${line}${wrapOn}`);
  };
  const timer = setInterval(draw, redrawMs).unref();
  draw();
  return {
    tested: (result) => void done.push(result),
    end() {
      clearInterval(timer);
      process.stdout.write(clearLine);
    },
  };
}
