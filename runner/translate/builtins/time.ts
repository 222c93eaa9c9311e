import type { RunningTest } from '../running-test.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { asNumber } from '../values/expect.js';
import { Future } from '../values/future.js';
import { HarnessObject, type Shape } from '../values/native.js';
import type { Value } from '../values/value.js';
import { futureMakers } from './library/futures.js';
import { durationType, dateTimeType } from './library/times.js';
import { fn, type Builtins } from './table.js';

function* advance(run: RunningTest, duration: Value): Task<Value> {
  const ms = asNumber(duration);
  if (!Number.isFinite(ms) || ms < 0) throw specError(`time cannot move by ${ms}ms`);
  run.order.acted('other');
  run.mocks.timeMoves();
  yield { kind: 'advance', ms: Math.ceil(ms) };
  return null;
}

function virtualOnly(run: RunningTest, name: string): RunningTest {
  if (run.pacer.wallClock) throw specError(`${name} is for the unit tier; the other tiers run on the wall clock`);
  return run;
}

/** Once the test has waited for the SDK, the time shows how long that took. */
function timeNow(run: RunningTest): number {
  if (run.pacer.waited) run.provenance.add('sdk');
  return run.pacer.now();
}

/** Whatever asks the time gets a later one than the last to ask, so that specs can tell which came first. */
const asked = new WeakMap<RunningTest, number>();

function distinctTime(run: RunningTest): number {
  const time = Math.max(timeNow(run), (asked.get(run) ?? 0) + 0.001);
  asked.set(run, time);
  return time;
}

const testClock: Shape<RunningTest> = {
  name: 'TestClock',
  call: { now: ['', timeNow], advance: ['duration', advance] },
};

const futures: Shape<RunningTest> = {
  name: 'Future',
  call: {
    ...futureMakers,
    delayed: [
      'duration',
      function* (run, duration) {
        yield* advance(run, duration);
        return new Future('a delay').end({ value: null });
      },
    ],
  },
};

export const timeBuiltins: Builtins = {
  'now NOW time_now now_millis current_fake_time': fn('', timeNow),
  current_time: fn('', distinctTime),
  enable_fake_timers: fn('', (run) => void (virtualOnly(run, 'enable_fake_timers').pacer.frozen = true)),
  ADVANCE_TIME: fn('duration', (run, duration) => advance(virtualOnly(run, 'ADVANCE_TIME'), duration)),
  WAIT: fn('duration', advance),
  process_pending_events: fn('', function* (run) {
    run.order.waiting();
    yield { kind: 'settle' };
    return null;
  }),
  TestClock: fn('', (run) => new HarnessObject(testClock, virtualOnly(run, 'TestClock'))),
  Future: (run) => new HarnessObject(futures, run),
  Duration: durationType,
  UTC: () => 'UTC',
  DateTime: dateTimeType,
};
