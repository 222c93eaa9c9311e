import type { RunningTest } from '../../running-test.js';
import { specError } from '../../stop.js';
import { asNumber, asText, wrongKind } from '../../values/expect.js';
import { bind, HarnessObject, type Method, type Shape } from '../../values/native.js';
import type { Arguments, Value } from '../../values/value.js';
import type { Builtin } from '../table.js';

/** A type that is called to make a value, and has members too. */
class Maker extends HarnessObject<RunningTest> {
  constructor(
    shape: Shape<RunningTest>,
    run: RunningTest,
    override readonly call: (args: Arguments) => Value,
  ) {
    super(shape, run);
  }
}

const units = { days: 86_400_000, hours: 3_600_000, minutes: 60_000, seconds: 1000, milliseconds: 1 };

const duration: Shape<RunningTest> = {
  name: 'Duration',
  get: { zero: () => 0 },
  call: Object.fromEntries(
    Object.entries(units).map(([unit, ms]): [string, Method<RunningTest>] => [
      unit,
      ['count', (_, count) => asNumber(count) * ms],
    ]),
  ),
};

/** `Duration(seconds: 5)`, `Duration.seconds(5)`, `Duration.zero` */
export const durationType: Builtin = (run) =>
  new Maker(duration, run, (args) => {
    if (args.positional.length > 0) throw specError('name the unit, as in Duration(seconds: 5)');
    const counts = bind('Duration', Object.keys(units).join(' '), args);
    return Object.values(units).reduce((sum, ms, index) => sum + ms * asNumber(counts[index] ?? 0), 0);
  });

function ofParts(_: unknown, year: Value = null, month: Value = null, day: Value = null, ...rest: Value[]): number {
  const [hour, minute, second] = rest.slice(0, 3).map((part) => (part === 'UTC' ? 0 : asNumber(part ?? 0)));
  return Date.UTC(asNumber(year), asNumber(month ?? 1) - 1, asNumber(day ?? 1), hour, minute, second);
}

function parsed(text: Value): number {
  // With no zone, the time would depend on the machine's.
  const time = /^\d{4}-\d\d-\d\d(?:T.*(?:Z|[+-]\d\d:?\d\d))?$/.test(asText(text)) ? Date.parse(asText(text)) : NaN;
  if (Number.isNaN(time)) throw wrongKind(text, 'a time in ISO 8601, with its zone');
  return time;
}

const parts = 'year month day hour minute second zone';

const dateTime: Shape<RunningTest> = {
  name: 'DateTime',
  call: {
    now: ['', (run) => run.pacer.now()],
    utc: [parts, ofParts],
    parse: ['text', (_, text) => parsed(text)],
    fromMillisecondsSinceEpoch: ['milliseconds isUtc', (_, ms) => asNumber(ms)],
  },
};

export const dateTimeType: Builtin = (run) =>
  new Maker(dateTime, run, (args) => ofParts(run, ...bind('DateTime', parts, args)));
