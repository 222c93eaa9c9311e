import type { Completion, Datum, HttpReply, NetworkFault, Outcome } from '../../../sdk/index.js';
import { BoundSession } from '../../../../adapters/driver/binding/bound-session.js';
import { type Check, demand, Inapplicable, same, show, through } from '../check.js';
import { tagged } from '../data.js';
import { type Probe, response } from '../probe.js';
import { Line } from '../realtime.js';
import { begin, restCalls } from '../rest.js';

/** How network libraries speak of each fault. */
const signs: Record<NetworkFault, RegExp> = {
  refused: /refused|attempts failed|failed to connect|connect call failed/i,
  dns: /not known|no such host|ENOTFOUND|UnknownHost|gaierror|resolve|host lookup/i,
  reset: /reset/i,
  timeout: /timed? ?out/i,
};
const faults = Object.keys(signs) as NetworkFault[];

/** The errors that a language has for faults in a program. No network library reports a network fault with one. */
const programErrors =
  /\b(builtins\.Exception|: Exception:|(Runtime|Value|Key|Attribute|Name|Assertion|NotImplemented)Error|(NullPointer|ClassCast|IllegalState|IllegalArgument|UnsupportedOperation)Exception)\b/;

/** All that can be learnt of an error: its class, its message and its causes. */
async function account(probe: Probe, error: Datum, depth = 0): Promise<string> {
  const handle = tagged(error);
  if (handle?.kind !== 'handle' || depth > 3) return error === null ? '' : show(error);
  const read = (name: string): Promise<Datum> => probe.read(handle, name).catch(() => null);
  const native = probe.session instanceof BoundSession ? probe.session.classOf(handle) : undefined;
  const parts = [native, await read('message'), await account(probe, await read('cause'), depth + 1)];
  return parts.filter((part) => typeof part === 'string' && part).join(': ');
}

/** An SDK may wrap the error or hide it, so only what points elsewhere counts against the adapter. */
function plausible(said: string, fault: NetworkFault): void {
  if (programErrors.test(said)) throw new Error(`the SDK was given ${said}, which no network library raises`);
  const instead = faults.find((each) => signs[each].test(said));
  demand(!instead || signs[fault].test(said), `the SDK was given ${said}, which stands for the fault ${instead}`);
}

/** Answers every request, those to fallback hosts included, until there are no more. */
async function answerAll(probe: Probe, reply: (id: number) => HttpReply, from = 0): Promise<void> {
  await probe.settle();
  for (let next = from, request; (request = probe.events('http.request')[next]); next++) {
    demand(next < 100, 'the SDK never stops sending requests');
    await probe.deliver(reply(request.id));
  }
}

const yes = (id: number): HttpReply => ({
  ...response(id, 200, null),
  headers: { 'content-type': 'text/plain' },
  body: new TextEncoder().encode('yes\n'),
});

/** The SDK's connectivity check, if it makes that with `fetchNow`. */
async function blockingCheck(probe: Probe, reply: (id: number) => HttpReply): Promise<Completion> {
  const { connection } = await Line.idle(probe);
  probe.onFetch = ({ id }) => reply(id);
  const outcome: Outcome = probe.session.call(
    { target: connection, type: 'Connection', name: 'checkConnectivity' },
    {},
  );
  await probe.settle();
  const [request] = probe.fetched;
  if (!request) throw new Inapplicable('The adapter does not use fetchNow for the connectivity check');
  demand(request.method === 'GET' && /^https:\/\/./.test(request.url), `it fetched ${request.method} ${request.url}`);
  return probe.completion(outcome);
}

async function refusedSocket(probe: Probe, fault: NetworkFault, status?: number): Promise<Line> {
  const line = await Line.idle(probe);
  probe.onFetch = ({ id }) => ({ type: 'http.error', id, fault });
  await probe.deliver({ type: 'ws.error', id: (await line.dial()).id, fault, ...(status && { status }) });
  return line;
}

async function noticed(probe: Probe, fault: NetworkFault, status?: number): Promise<void> {
  const line = await refusedSocket(probe, fault, status);
  demand(await line.gaveUp(), `after ws.error with ${status ?? fault}, there was no new state and no other attempt`);
}

export const faultChecks: Check[] = [
  ...faults.map((fault) => ({
    title: `http.error raises the platform's error for the fault ${fault}`,
    run: through(restCalls, async (probe, call) => {
      const { outcome } = await begin(probe, call);
      await answerAll(probe, (id) => ({ type: 'http.error', id, fault }));
      const completion = await probe.completion(outcome);
      demand(completion.kind === 'thrown', `${call.name} gave ${show(completion)}`);
      const said = await account(probe, completion.error);
      demand(!completion.crash, `${call.name} crashed with ${said}`);
      plausible(said, fault);
    }),
  })),
  { title: 'ws.error with a fault reaches the SDK', run: through(faults, noticed) },
  {
    title: 'ws.error with a status reaches the SDK',
    run: through([503, 403], (probe, status) => noticed(probe, 'refused', status)),
  },
  {
    title: "ws.error raises the platform's error for each fault",
    async run(open) {
      for (const fault of faults) {
        const probe = open();
        const { connection } = await refusedSocket(probe, fault);
        const reason = await probe.read(connection, 'errorReason').catch(() => null);
        plausible([await account(probe, reason), ...probe.uncaught.map(({ message }) => message)].join(' '), fault);
      }
    },
  },
  {
    title: 'fetchNow gives the SDK a response',
    async run(open) {
      same(await blockingCheck(open(), yes), { kind: 'value', value: true }, 'after "yes", the connectivity check');
    },
  },
  {
    title: "fetchNow raises the platform's error for a fault",
    async run(open) {
      for (const fault of faults) {
        const probe = open();
        const completion = await blockingCheck(probe, (id) => ({ type: 'http.error', id, fault }));
        if (completion.kind === 'value') {
          same(completion.value, false, `after the fault ${fault}, the connectivity check`);
          continue;
        }
        // An SDK may fail to catch its own library's error. The language's own errors are not the library's.
        const said = await account(probe, completion.error);
        demand(/^(?!builtins\.)\w+\.[\w.]+(:|$)/.test(said), `the SDK did not take ${said} for the fault ${fault}`);
      }
    },
  },
];
