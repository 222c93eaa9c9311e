import type { Handle } from '../../../sdk/index.js';
import type { BoundSession } from '../../../../adapters/driver/binding/bound-session.js';
import type { Native, NativeFields, NativeOutcome } from '../../../../adapters/driver/binding/native.js';
import { type Check, demand, Inapplicable, Mismatch, same, show, through } from '../check.js';
import { asHandle, json } from '../data.js';
import { NoRealtime, type Probe } from '../probe.js';
import { Line } from '../realtime.js';

const bound = (probe: Probe): BoundSession => probe.session as BoundSession;
const evaluate = (probe: Probe, expression: Native): NativeOutcome => bound(probe).driver.evaluate(expression, false);

async function message(probe: Probe): Promise<Handle> {
  return asHandle(await probe.value(probe.session.construct('Message', { id: 'first' })), 'Message');
}

const zeroes = [
  ['id', '', 'text'],
  ['timestamp', 0, 5],
] as const;

/** For a driver with a table: mostly the parts of `evaluate` that are not reached while the SDK has all that is asked. */
export const nativeChecks = (exports: string[], recalls: boolean): Check[] => [
  {
    title: 'The table reaches the realtime client, if the SDK exports one',
    async run(open) {
      const found = exports.find((name) => /Realtime(Client)?$/.test(name));
      if (!found) throw new Inapplicable('The SDK exports no realtime client');
      await Line.idle(open()).catch((error: unknown) => {
        throw error instanceof NoRealtime ? new Mismatch(`the SDK exports ${found}, but ${error.message}`) : error;
      });
    },
  },
  {
    title: 'evaluate: a missing outcome has the name that was not found',
    async run(open) {
      const probe = open();
      const target = await probe.client('RestClient');
      const name = 'NoSuchName';
      const args: Native[] = [{ kind: 'export', name: 'NoSuchArgument' }];
      const expressions: Native[] = [
        { kind: 'export', name },
        { kind: 'get', target, name },
        { kind: 'call', target, name, args },
      ];
      for (const expression of expressions) {
        const outcome = evaluate(probe, expression);
        same([outcome.kind, outcome.name], ['missing', name], `the kind and name for ${show(expression)}`);
      }
    },
  },
  {
    title: 'evaluate: a private name that does not exist is unsupported',
    async run(open) {
      const probe = open();
      const target = await probe.client('RestClient');
      same(evaluate(probe, { kind: 'get', target, name: '~noSuchName' }).kind, 'unsupported', 'the outcome');
    },
  },
  {
    title: 'evaluate: has tells a method that exists from one that does not',
    run: through(['time', 'stats', 'request'], async (probe, method) => {
      const target = await probe.client('RestClient');
      const has = (name: string): Promise<unknown> => probe.value(evaluate(probe, { kind: 'has', target, name }));
      const name = bound(probe).names.member(method);
      same([await has(name), await has('NoSuchName')], [true, false], `has, for ${name} and NoSuchName,`);
    }),
  },
  {
    title: 'evaluate: get from null is null',
    async run(open) {
      const probe = open();
      const outcome = evaluate(probe, { kind: 'get', target: null, name: 'anything' });
      same(outcome, { kind: 'value', value: null }, 'the outcome');
    },
  },
  {
    title: 'evaluate: zeroIsAbsent turns a zero value into null',
    run: through(zeroes, async (probe, [field, zero, other]) => {
      const target = await message(probe);
      const name = bound(probe).names.member(field);
      for (const value of [zero, other]) {
        await probe.value(evaluate(probe, { kind: 'set', target, name, value }));
        const read = await probe.value(evaluate(probe, { kind: 'get', target, name, zeroIsAbsent: true }));
        same(read, value || null, `with zeroIsAbsent, ${show(value)}`);
      }
    }),
  },
  {
    title: 'evaluate: recall shows a change to what was lent',
    async run(open) {
      if (!recalls) throw new Inapplicable('The driver does not have the capability recall');
      const probe = open();
      const { names, driver } = bound(probe);
      const [name, data] = [names.member('id'), names.member('data')];
      const made = (fields: NativeFields): Native => ({
        kind: 'call',
        target: names.reach(names.classOf('Message') ?? 'Message'),
        args: [],
        [names.table.convention.fields === 'named' ? 'named' : 'fields']: fields,
      });
      const holder = made({ [data]: { kind: 'lend', loan: 1, name: 'data', value: made({ [name]: 'first' }) } });
      const target = await probe.value(evaluate(probe, { kind: 'get', target: holder, name: data }));
      await probe.value(evaluate(probe, { kind: 'set', target, name, value: 'second' }));
      const { before = {}, now = {} } = driver.recall(1) ?? {};
      const [was, is] = [before, now].map((copy) => JSON.stringify(json(copy)));
      demand(was?.includes('"first"') && is?.includes('"second"'), `a message with a new id was ${was}, and is ${is}`);
    },
  },
];
