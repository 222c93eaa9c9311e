import { invoke } from '../../fibers.js';
import type { RunningTest } from '../../running-test.js';
import { Thrown } from '../../stop.js';
import type { Task } from '../../task.js';
import { asCallable, asList, wrongKind } from '../../values/expect.js';
import { Future } from '../../values/future.js';
import { HarnessObject, type Method, native, type Shape } from '../../values/native.js';
import { type Arguments, Dict, type Value } from '../../values/value.js';
import { results, spelled } from './each.js';

const ofText = (error: Value): Value => (typeof error === 'string' ? Dict.of({ message: error }, 'Error') : error);

function complete(future: Future, value: Value): void {
  if (!(value instanceof Future)) return void future.end({ value });
  value.awaited = true;
  value.whenEnded(() => value.ending && future.end(value.ending));
}

const reject = (future: Future, error: Value): void =>
  void future.end({ problem: new Thrown(ofText(error ?? 'the spec failed this future'), 'spec') });

function specFuture({ fibers, provenance }: RunningTest, what: string): Future {
  const future = new Future(what);
  future.whenEnded(() => (future.origin = fibers.inside ? 'sdk' : provenance.current));
  return future;
}

const deferredShape: Shape<Future> = {
  name: 'Deferred',
  get: spelled<(future: Future) => Value>({
    'future promise': (future) => future,
    'isCompleted isComplete is_completed is_complete': (future) => future.ending !== undefined,
  }),
  call: spelled<Method<Future>>({
    'complete resolve set_result': ['value', complete],
    'fail reject completeError complete_error completeExceptionally set_exception': ['error', reject],
  }),
};

/** A future that the spec itself ends. */
export class Deferred extends HarnessObject<Future> {
  constructor(run: RunningTest) {
    super(deferredShape, specFuture(run, 'a Deferred to be completed'));
  }
}

/** A Deferred stands for its future where one is awaited. */
export const awaitable = (value: Value): Value => (value instanceof Deferred ? value.self : value);

function settled(how: (future: Future, value: Value) => void): Method<RunningTest> {
  return [
    'value',
    (_, value) => {
      const future = new Future('a future of the spec');
      how(future, value);
      return future;
    },
  ];
}

/** What `Future.` and `Promise.` offer. */
export const futureMakers = spelled<Method<RunningTest>>({
  'all wait': ['futures', (run, futures) => run.fibers.start(results(run, asList(futures).map(awaitable), null))],
  race: settled((future, futures) => {
    if (asList(futures).length === 0) throw wrongKind(futures, 'at least one future');
    for (const each of asList(futures)) complete(future, awaitable(each));
  }),
  'resolve value': settled(complete),
  'reject error': settled(reject),
});

/** `Promise.all(…)` and the like, and `Promise((resolve, reject) => …)`. */
export class PromiseType extends HarnessObject<RunningTest> {
  constructor(run: RunningTest) {
    super({ name: 'Promise', call: futureMakers }, run);
  }

  override *call({ positional: [executor = null] }: Arguments): Task<Value> {
    const future = specFuture(this.self, 'a Promise to be resolved');
    const resolve = native('resolve', 'value', (value = null) => complete(future, value));
    yield* invoke(
      asCallable(executor),
      resolve,
      native('reject', 'error', (error = null) => reject(future, error)),
    );
    return future;
  }
}
