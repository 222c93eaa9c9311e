import { annotate, log, workspacePath } from '../../report/index.js';
import type { Linted } from '../lint.js';
import { tally } from './text.js';

/** Workflow commands, errors first: GitHub shows only the first few of a step. */
export function printAnnotations(linted: Linted): void {
  for (const level of ['error', 'warning'] as const)
    for (const { finding, root } of linted.findings) {
      const { rule, severity, message, fix, file, line } = finding;
      if (severity !== level) continue;
      const path = workspacePath(file, root === undefined ? [] : [root]) ?? file;
      annotate({ level, title: rule, file: path, line, message: `${message}\n${fix}` });
    }
  log(tally(linted));
}
