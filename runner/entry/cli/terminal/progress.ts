import type { Job, Settings } from '../../../run/index.js';
import { failsRun, type TestResult } from '../../../results/index.js';
import { printableLine } from '../../../support/index.js';
import { formatCounts } from './format-summary.js';

export interface Progress {
  tested(result: TestResult): void;
  end(): void;
}

const fewFiles = 5;
const quietMs = 60_000;

/** For logs: a line as a spec file's last test ends. Of many files, only those with news get one, or a long silence. */
export function plainProgress(jobs: Job[], { strict, verbose, timeout }: Settings): Progress {
  const files = new Map<string, { planned: number; done: TestResult[] }>();
  for (const { test } of jobs) files.set(test.file, { planned: (files.get(test.file)?.planned ?? 0) + 1, done: [] });
  let count = 0;
  let printedAt = Date.now();
  const everyFile = verbose || timeout === 0 || files.size <= fewFiles;
  return {
    tested(result) {
      const { planned, done } = files.get(result.file)!;
      const tally = `[${String(++count).padStart(String(jobs.length).length)}/${jobs.length}]`;
      if (done.push(result) < planned) return;
      if (!everyFile && Date.now() - printedAt < quietMs && !done.some((test) => failsRun(test, strict))) return;
      printedAt = Date.now();
      process.stdout.write(`${tally} ${printableLine(result.file)}: ${formatCounts(done)}\n`);
    },
    end() {},
  };
}

const redrawMs = 100;
const barColumns = 20;
const [clearLine, wrapOff, wrapOn] = ['\r\x1b[2K', '\x1b[?7l', '\x1b[?7h'];

/** For a terminal: one line, redrawn until the function that it returns is called. */
export function liveLine(state: () => { done: number; of: number; text: string }): () => void {
  const start = Date.now();
  const draw = (): void => {
    const { done, of, text } = state();
    const bar = '█'.repeat(Math.floor((barColumns * done) / Math.max(of, 1))).padEnd(barColumns, '░');
    const line = `${bar} ${done}/${of}  ${Math.floor((Date.now() - start) / 1000)} s  ${text}`;
    process.stdout.write(`${clearLine}${wrapOff}${line}${wrapOn}`);
  };
  const timer = setInterval(draw, redrawMs).unref();
  draw();
  return () => {
    clearInterval(timer);
    process.stdout.write(clearLine);
  };
}

export function liveProgress(jobs: Job[]): Progress {
  const done: TestResult[] = [];
  return {
    tested: (result) => void done.push(result),
    end: liveLine(() => ({ done: done.length, of: jobs.length, text: formatCounts(done) })),
  };
}
