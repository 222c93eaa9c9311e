import { parseType } from '../../../spec/index.js';
import { toDatum } from '../../bridge/to-datum.js';
import type { RunningTest } from '../../running-test.js';
import { specError, Thrown } from '../../stop.js';
import type { Task } from '../../task.js';
import { wrongKind } from '../../values/expect.js';
import { HarnessObject, native, type Shape } from '../../values/native.js';
import { Callable, Dict, EnumValue, positional, type Value } from '../../values/value.js';
import { apply } from '../apply.js';
import { setMember } from '../members.js';
import { type Builtins, fn } from '../table.js';
import type { Held } from './mocks.js';

/** A text store that outlasts the clients that use it. */
class PushStorage {
  readonly items = new Map<string, string>();
  failReads = false;
  failWrites = false;
  onOperation: Callable | null = null;
}

class PushPlatform {
  constructor(
    readonly platform: string,
    readonly formFactor: string,
    readonly storage: PushStorage,
    readonly requestToken: Callable,
  ) {}
}

function checked<Kind extends Value>(value: Value, is: boolean, wanted: string): Kind {
  if (!is) throw wrongKind(value, wanted);
  return value as Kind;
}

const flag = (value: Value): boolean => checked(value, typeof value === 'boolean', 'true or false');
const text = (value: Value): string => checked(value, typeof value === 'string', 'text');
function handler(value: Value): Callable {
  const callable: Callable = checked(value, value instanceof Callable, 'a function');
  callable.written?.expose();
  return callable;
}
const word = (value: Value): string => (value instanceof EnumValue ? value.name.toLowerCase() : text(value));

function held<Self>(value: Value, kind: new (...args: never[]) => Self, name: string): Self {
  const it: unknown = value instanceof HarnessObject ? value.self?.it : undefined;
  if (it instanceof kind) return it;
  throw wrongKind(value, `a ${name}`);
}

export const pushStorageShape: Shape<Held<PushStorage>> = {
  name: 'MockPushStorage',
  get: { fail_reads: ({ it }) => it.failReads, fail_writes: ({ it }) => it.failWrites },
  set: {
    fail_reads: ({ it }, value) => void (it.failReads = flag(value)),
    fail_writes: ({ it }, value) => void (it.failWrites = flag(value)),
    onOperation: ({ it }, value) => void (it.onOperation = value === null ? null : handler(value)),
  },
  call: {
    dump: ['', ({ it }) => new Dict(new Map(it.items))],
    seed: [
      'entries|map',
      ({ it }, value = null) => {
        const { entries } = checked<Dict>(value, value instanceof Dict, 'a map');
        for (const [key, item] of entries) it.items.set(key, text(item));
      },
    ],
  },
};

const platformShape: Shape<Held<PushPlatform>> = { name: 'MockPushPlatform' };

/** One operation as the SDK calls it. The hook sees it first, and if that raises, the store stays as it was. */
function operation(run: RunningTest, storage: PushStorage, type: 'getItem' | 'setItem' | 'removeItem'): Callable {
  const { items } = storage;
  return native(type, type === 'setItem' ? 'key value' : 'key', function* (key = null, value = null): Task<Value> {
    if (storage.onOperation) yield* apply(run, storage.onOperation, positional(Dict.of({ type, key, value })));
    if (type === 'getItem' ? storage.failReads : storage.failWrites)
      throw new Thrown(Dict.of({ message: `The storage failed: ${type}` }, 'Error'), 'spec');
    if (type === 'getItem') return items.get(text(key)) ?? null;
    if (type === 'setItem') items.set(text(key), text(value));
    else items.delete(text(key));
    return null;
  });
}

/** The adapter gives the platform to every later client. One with no such type has no push activation. */
function install(run: RunningTest, { platform, formFactor, storage, requestToken }: PushPlatform): void {
  const functions = {
    requestToken,
    getItem: operation(run, storage, 'getItem'),
    setItem: operation(run, storage, 'setItem'),
    removeItem: operation(run, storage, 'removeItem'),
  };
  const answering = parseType('Fn<Any,Any,Answer>');
  const callbacks = Object.entries(functions).map(([name, each]) => [name, toDatum(run, each, answering)]);
  const fields = { platform, formFactor, ...Object.fromEntries(callbacks) };
  const outcome = run.bridge.ask((session) => session.construct('PushPlatform', fields));
  const { ending } = run.bridge.future(outcome, 'a push platform', undefined, true);
  if (ending && 'problem' in ending) throw ending.problem;
}

export const pushBuiltins: Builtins = {
  MockPushStorage: (run, name) =>
    new Callable(name, (args) => {
      run.provenance.add('sdk');
      if (args.positional.length > 0) throw specError(`${name} takes its settings by name`);
      const storage = run.mocks.wrap(pushStorageShape, new PushStorage());
      for (const [setting, given] of args.named) setMember(storage, setting, given);
      return storage;
    }),
  MockPushPlatform: fn('platform formFactor storage requestToken', (run, platform, formFactor, storage, token) => {
    const store = held(storage, PushStorage, 'MockPushStorage');
    return run.mocks.wrap(platformShape, new PushPlatform(word(platform), word(formFactor), store, handler(token)));
  }),
  install_push_platform: fn('platform', (run, platform) =>
    install(run, held(platform, PushPlatform, 'MockPushPlatform')),
  ),
};
