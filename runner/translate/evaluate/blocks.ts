import type { NodeOf } from '../../spec/index.js';
import { Branches } from '../branches.js';
import { Stop, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import type { Scope } from './scope.js';
import { execute, type Jump } from './statements.js';

export function* either(scope: Scope, { branches }: NodeOf<'either'>): Task<Jump> {
  const [branch, failed] = (scope.run.options.branches ?? new Branches()).choose(branches.length);
  try {
    return yield* execute(scope, branches[branch] ?? []);
  } catch (problem) {
    if (problem instanceof Stop || (problem instanceof Thrown && problem.origin === 'sdk')) failed();
    throw problem;
  }
}

/** A verdict ends the test at once, so it leaves nothing to clean up. */
export function* withCleanup(scope: Scope, { body, cleanup }: NodeOf<'finally'>): Task<Jump> {
  let jump: Jump;
  try {
    jump = yield* execute(scope, body);
  } catch (problem) {
    // A RETURN in the clean-up must not swallow the error.
    if (problem instanceof Thrown) yield* execute(scope, cleanup);
    throw problem;
  }
  return (yield* execute(scope, cleanup)) ?? jump;
}
