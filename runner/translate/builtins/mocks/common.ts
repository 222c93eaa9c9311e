import { queryFields } from '../encodings.js';
import { invoke } from '../../fibers.js';
import type { RunningTest } from '../../running-test.js';
import type { Task } from '../../task.js';
import { asCallable, asNumber } from '../../values/expect.js';
import { Future } from '../../values/future.js';
import { HarnessObject, type Method, type Shape } from '../../values/native.js';
import type { Value } from '../../values/value.js';
import type { Held } from './mocks.js';

const query = (url: URL): Value => queryFields(url.searchParams);

/** As the SDK wrote it: `path` keeps its percent-encoding. `host` has no port. */
export const urlShape: Shape<URL> = {
  name: 'URL',
  get: {
    scheme: (url) => url.protocol.slice(0, -1),
    host: (url) => url.hostname,
    port: (url) => Number(url.port || (['https:', 'wss:'].includes(url.protocol) ? 443 : 80)),
    path: (url) => url.pathname,
    query: (url) => url.search.slice(1),
    query_params: query,
    queryParams: query,
    queryParameters: query,
    toString: (url: URL) => url.href,
  },
  text: (url) => url.href,
};

export const urlValue = (url: URL): Value => new HarnessObject(urlShape, url);

/** A method by which a mock speaks to the SDK. */
export function speaking<Self>(parameters: string, action: (it: Self, ...values: Value[]) => void): Method<Held<Self>> {
  return [parameters, ({ run, it }, ...values) => run.mocks.speak(() => action(it, ...values))];
}

function* handling(handler: Value, values: Value[], then?: (result: Value) => void): Task<Value> {
  const result = yield* invoke(asCallable(handler), ...values);
  then?.(result);
  return null;
}

/** Runs one of the spec's handlers. `then` takes what it returns. */
export function handle(run: RunningTest, handler: Value, values: Value[], then?: (result: Value) => void): void {
  run.fibers.startAlone(handling(handler, values, then));
}

const taken = new WeakSet<object>();

/**
 * The next of `items` for an `await_…` call. One that arrived before the call counts if it is still `open`, or came
 * after the test's last action: otherwise the test would race with the SDK.
 */
export function awaitNext<Item extends object>(
  run: RunningTest,
  what: string,
  {
    items,
    open = () => false,
    value,
  }: { items: () => Item[]; open?: (item: Item) => boolean; value: (item: Item) => Value },
  timeout: Value,
): Value {
  const future = new Future(what);
  const since = run.order.actions;
  const look = (): void => {
    const item = items().find(
      (next) => !taken.has(next) && (open(next) || (run.mocks.arrivals.get(next) ?? since) >= since),
    );
    if (!item) return;
    taken.add(item);
    run.mocks.watchers.delete(look);
    future.end({ value: value(item) });
  };
  run.mocks.watchers.add(look);
  look();
  future.limit = timeout === null ? undefined : asNumber(timeout);
  return future;
}
