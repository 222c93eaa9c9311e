import { NeverSettles } from './clock/world.js';
import type { RunningTest } from './running-test.js';
import { fail, Stop, Thrown } from './stop.js';
import { isTask, type Task, type Wait } from './task.js';
import { format } from './values/format.js';
import { Future } from './values/future.js';
import { positional, type Callable, type Value } from './values/value.js';

/** How often a handler that polls looks again. */
const pollMs = 50;

/** What became of an exception that left the spec's code with nothing to catch it. */
export function stopFor(problem: unknown): Stop {
  if (problem instanceof Stop) return problem;
  if (problem instanceof NeverSettles) return fail(problem.message);
  if (!(problem instanceof Thrown))
    return new Stop('error', problem instanceof Error ? problem.message : String(problem));
  const actual = format(problem.error);
  const stop = new Stop('fail', `${problem.crash ? 'the SDK crashed' : 'failed'} with ${actual}`, {
    expected: 'no error',
    actual,
    ...(problem.stack && { stack: problem.stack }),
  });
  return Object.assign(stop, { span: problem.span, statement: problem.statement });
}

export function* invoke(callable: Callable, ...values: Value[]): Task<Value> {
  const result = callable.call(positional(...values));
  return isTask(result) ? yield* result : result;
}

/**
 * Runs the spec's code. The test's body drives the world whenever it waits. Handlers and listeners run beside it as
 * fibers, which only sleep until the world brings what they wait for.
 */
export class Fibers {
  private depth = 0;

  constructor(private readonly run: RunningTest) {}

  get inside(): boolean {
    return this.depth > 0;
  }

  async body<Result>(task: Task<Result>): Promise<Result> {
    let next = task.next();
    while (!next.done) {
      next = await this.drive(next.value).then(
        (met) => task.next(met),
        (problem) => task.throw(stopFor(problem)),
      );
    }
    return next.value;
  }

  /** Starts a fiber. A verdict reached in it ends the test, whoever called it and whatever they catch. */
  start(task: Task<Value>): Future {
    const future = new Future('a function of the spec');
    const { provenance } = this.run;
    // Whatever a handler is given tells of the SDK.
    let own = { statement: this.run.statement, origin: 'sdk' as typeof provenance.current };
    const swap = (): void => {
      const other = { statement: this.run.statement, origin: provenance.current };
      [this.run.statement, provenance.current, own] = [own.statement, own.origin, other];
    };
    const resume = (met: boolean): void => {
      swap();
      this.depth++;
      try {
        const next = task.next(met);
        if (next.done) future.end({ value: next.value });
        else this.sleep(next.value, resume);
      } catch (problem) {
        if (!(problem instanceof Thrown)) this.run.stopped ??= stopFor(problem);
        future.end({ problem: problem instanceof Thrown ? problem : stopFor(problem) });
      } finally {
        this.depth--;
        swap();
      }
    };
    resume(true);
    return future;
  }

  /** Starts a fiber whose errors have nowhere to go, and so fail the test, bar any that it only `passesOn`. */
  startAlone(task: Task<Value>, passesOn: (problem: unknown) => boolean = () => false): Future {
    const future = this.start(task);
    future.whenEnded(() => {
      if (future.ending && 'problem' in future.ending && !passesOn(future.ending.problem))
        this.run.stopped ??= stopFor(future.ending.problem);
    });
    return future;
  }

  private async drive(wait: Wait): Promise<boolean> {
    const { pacer } = this.run;
    switch (wait.kind) {
      case 'settle':
        return pacer.settle(wait.enough, wait.deliveries);
      case 'pass':
        return pacer.pass(wait.deadline);
      case 'advance':
        return pacer.advance(wait.ms).then(() => true);
      case 'future':
        return pacer.until(() => wait.future.ending !== undefined, pacer.now() + wait.timeoutMs);
    }
  }

  private sleep(wait: Wait, resume: (met: boolean) => void): void {
    const { world } = this.run;
    switch (wait.kind) {
      case 'settle':
        return world.after(0, () => resume(wait.enough?.() ?? false));
      case 'pass':
        return world.after(pollMs, () => resume(world.now() < wait.deadline));
      case 'advance':
        return world.after(wait.ms, () => resume(true));
      case 'future':
        return wait.future.whenEnded(() => world.after(0, () => resume(true)));
    }
  }
}
