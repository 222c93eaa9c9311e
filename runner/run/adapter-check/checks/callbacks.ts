import type { CallbackDatum, Completion, EnumDatum, Fields, Handle, Outcome } from '../../../sdk/index.js';
import { type Check, demand, same, show, through } from '../check.js';
import { awkwardText, record } from '../data.js';
import type { Probe } from '../probe.js';
import { actions, emitters, Line } from '../realtime.js';

const listener: CallbackDatum = { kind: 'callback', id: 7 };
const other: CallbackDatum = { kind: 'callback', id: 8 };
const member = (type: string, name: string): EnumDatum => ({ kind: 'enum', type, name });
const tokenMethods = ['requestToken', 'authorize'];

async function authThroughCallback(probe: Probe): Promise<Handle> {
  return probe.part(await probe.client('RestClient', { authCallback: listener }), 'auth', 'Auth');
}

async function fails(probe: Probe, outcome: Outcome, what: string): Promise<void> {
  const completion = await probe.completion(outcome);
  demand(completion.kind === 'thrown', `its callback threw, and ${what}() gave ${show(completion)}`);
}

const thrown: Completion = {
  kind: 'thrown',
  error: record('ErrorInfo', { message: 'No', code: 40170, statusCode: 401 }),
};

export const callbackChecks: Check[] = [
  {
    title: 'A callback returns a value, and can call back in',
    essential: true,
    run: through(tokenMethods, async (probe, method) => {
      const auth = await authThroughCallback(probe);
      probe.onCallback = () => {
        probe.session.get({ target: auth, type: 'Auth', name: 'clientId' });
        return { kind: 'value', value: 'from-callback' };
      };
      const details = await probe.value(probe.call(auth, method));
      same(probe.calls[0]?.id, listener.id, 'the id of the callback that was called');
      same(await probe.read(details, 'token'), 'from-callback', 'the token');
    }),
  },
  {
    title: 'A callback is given its arguments',
    run: through(tokenMethods, async (probe, method) => {
      probe.onCallback = () => ({ kind: 'value', value: 'token' });
      probe.call(await authThroughCallback(probe), method, { tokenParams: record('TokenParams', { clientId: 'me' }) });
      await probe.settle();
      same((await probe.heard(listener, 'clientId'))[0], 'me', "the clientId in authCallback's argument");
    }),
  },
  {
    title: "A callback's error is thrown in the SDK",
    run: through(tokenMethods, async (probe, method) => {
      probe.onCallback = () => thrown;
      await fails(probe, probe.call(await authThroughCallback(probe), method), method);
    }),
  },
  ...(['a value', 'an error'] as const).map((kind) => ({
    title: `resolve completes a pending callback with ${kind}`,
    run: through(tokenMethods, async (probe, method) => {
      probe.onCallback = () => ({ kind: 'pending', id: 99 });
      const outcome = probe.call(await authThroughCallback(probe), method);
      await probe.settle();
      demand(!probe.ended(outcome), `${method}() ended while its callback was pending`);
      probe.session.resolve(99, kind === 'a value' ? { kind: 'value', value: 'later' } : thrown);
      if (kind === 'an error') return fails(probe, outcome, method);
      same(await probe.read(await probe.value(outcome), 'token'), 'later', 'the token');
    }),
  })),
  {
    title: 'A listener hears each state change',
    essential: true,
    run: through(Object.values(emitters), async (probe, make) => {
      const { emitter, states, act } = await make(probe);
      await probe.value(probe.call(emitter, 'on', { listener }));
      await act();
      same(await probe.heard(listener, 'current'), states, 'what the listener heard');
    }),
  },
  {
    title: 'An enum member is an argument',
    essential: true,
    run: through(Object.values(emitters), async (probe, make) => {
      const {
        emitter,
        events,
        states: [, last],
        act,
      } = await make(probe);
      await probe.value(probe.call(emitter, 'on', { event: member(events, last.toUpperCase()), listener }));
      await act();
      same(await probe.heard(listener, 'current'), [last], `what a listener for ${last} heard`);
    }),
  },
  {
    title: 'One callback is always one function, which off() can remove',
    run: through(Object.values(emitters), async (probe, make) => {
      const { emitter, act } = await make(probe);
      for (const each of [listener, other]) await probe.value(probe.call(emitter, 'on', { listener: each }));
      await probe.value(probe.call(emitter, 'off', { listener }));
      await act();
      same([...new Set(probe.calls.map(({ id }) => id))], [other.id], 'after off(7), the list of callbacks called');
    }),
  },
  {
    title: 'A subscriber hears each message, in the order of the frames',
    essential: true,
    run: through<Fields>([{ listener }, { name: 'n', listener }], async (probe, args) => {
      const line = await Line.connected(probe);
      const channel = await probe.channel(line.client);
      await line.attach(channel);
      await probe.value(probe.call(channel, 'subscribe', args));
      const sent = ['first', awkwardText];
      for (const data of sent) {
        const frame = { action: actions.message, channel: 'a', id: data, messages: [{ name: 'n', data }] };
        probe.session.deliver({ type: 'ws.frame', id: line.socket, data: JSON.stringify(frame) });
      }
      await probe.settle();
      same(await probe.heard(listener, 'data'), sent, 'what the subscriber heard');
    }),
  },
  {
    title: "A listener's error is the SDK's to handle, or is reported as uncaught",
    async run(open) {
      const probe = open();
      const line = await Line.idle(probe);
      await probe.value(probe.call(line.connection, 'on', { listener }));
      same(
        probe.uncaught.filter(({ fatal }) => fatal),
        [],
        'before anything threw, what was reported as fatal',
      );
      probe.onCallback = () => thrown;
      probe.call(line.client, 'connect');
      await probe.settle();
      await line.state();
    },
  },
];
