import { stopFor } from '../fibers.js';
import type { Run } from '../run.js';
import { specError, type Stop } from '../stop.js';
import type { Task } from '../task.js';
import type { Value } from '../values/value.js';
import { worst } from '../verdict.js';
import type { Jump } from './statements.js';

/** Runs every row of a table of test cases, even after one has failed, and then ends the test as the worst did. */
export function* runRows(run: Run, rows: Value[], runRow: (row: Value) => Task<Jump>): Task<Jump> {
  if (rows.length === 0) throw specError('there are no test cases');
  const stops: Stop[] = [];
  let jump: Jump;
  for (const row of rows) {
    const result: Run['rows'][number] = { name: `row ${run.rows.length + 1}`, assertions: run.assertions };
    run.rows.push(result);
    try {
      jump = yield* runRow(row);
    } catch (problem) {
      stops.push((result.stop = stopFor(problem)));
      run.stopped = undefined;
    }
    result.assertions = run.assertions - result.assertions;
    if (jump?.kind === 'break' && row !== rows.at(-1)) stops.push(specError('BREAK would leave out test cases'));
    if (jump && jump.kind !== 'continue') break;
  }
  const stop = worst(stops);
  if (stop) throw stop;
  return jump?.kind === 'return' ? jump : undefined;
}
