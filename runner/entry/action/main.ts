import { annotate, markdownDocument, markdownText } from '../../report/index.js';
import { UsageError } from '../../support/index.js';
import { explore } from './commands/explore.js';
import { lint } from './commands/lint.js';
import { report } from './commands/report.js';
import { run } from './commands/run.js';
import { booleanInput, choiceInput } from './inputs.js';
import { setOutputs, writeSummary } from './workflow.js';

// The entry point of action.yml. Each command gives 0 or 1, or throws when it cannot give a verdict.
const commands = { run, explore, report, lint };

try {
  const failOnFindings = booleanInput('fail-job') ?? true;
  const code = await commands[choiceInput('command', ['run', 'explore', 'report', 'lint']) ?? 'run']();
  setOutputs({ 'exit-code': code });
  process.exitCode = failOnFindings ? code : 0;
} catch (error) {
  const message = error instanceof UsageError ? error.message : String((error as Error).stack ?? error);
  annotate({ level: 'error', title: 'uts could not finish', message });
  writeSummary(markdownDocument(['## UTS could not finish', markdownText(message)]));
  setOutputs({ 'exit-code': 2 });
  process.exitCode = 2;
}
