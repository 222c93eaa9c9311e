import type { Datum } from '../../../sdk/index.js';
import { type Check, demand, same, show, through } from '../check.js';
import { asMilliseconds, text } from '../data.js';
import { type Probe, response, startTime } from '../probe.js';
import { actions, Line } from '../realtime.js';
import { begin, publish, restCalls, tokenRequest } from '../rest.js';

const hour = 3_600_000;

/** Things on which an SDK stamps the time. */
const clocks: ((probe: Probe) => Promise<Datum>)[] = [
  async (probe) => asMilliseconds(await probe.read(await tokenRequest(probe), 'timestamp')),
  async function synthesizedLeave(probe) {
    const line = await Line.connected(probe);
    const channel = await probe.channel(line.client);
    const listener = { kind: 'callback', id: 1 } as const;
    await line.attach(channel);
    const member = { action: 2, clientId: 'them', connectionId: 'their', id: 'their:0:0', timestamp: 1 };
    await line.send({ action: actions.presence, channel: 'a', presence: [member] });
    probe.call(await probe.part(channel, 'presence', 'RealtimePresence'), 'subscribe', { listener });
    await probe.settle();
    const presence = [{ ...member, action: 1, clientId: 'others' }];
    await line.send({ action: actions.sync, channel: 'a', channelSerial: 'only:', presence });
    const stamps = (await probe.heard(listener, 'timestamp')).map(asMilliseconds);
    return stamps.findLast((stamp) => stamp !== member.timestamp) ?? null;
  },
];

/** Things that an SDK draws at random. */
const draws: ((probe: Probe) => Promise<Datum>)[] = [
  async (probe) => probe.read(await tokenRequest(probe), 'nonce'),
  async (probe) => text((await publish(probe, { name: 'n' })).request.body),
];

export const timeChecks: Check[] = [
  {
    title: 'The clock starts at `now`, and moves only in advance',
    run: through(clocks, async (probe, clockOf) => {
      same(await clockOf(probe), startTime, "the SDK's timestamp");
      await probe.wait(5000);
      same(await clockOf(probe), startTime + 5000, 'the timestamp after 5000 ms');
    }),
  },
  {
    title: 'The seed governs random values',
    run: draws.map((draw) => async (open) => {
      const first = await draw(open({ seed: 1 }));
      const [again, other] = [await draw(open({ seed: 1 })), await draw(open({ seed: 2 ** 32 - 1 }))];
      // Another draw that is repeatable would not make up for this one.
      if (show(again) !== show(first)) throw new Error(`one seed gave ${show(first)}, and then ${show(again)}`);
      demand(other !== first, `two seeds both gave ${show(first)}`);
    }),
  },
  {
    title: 'Sessions that are open together share no clock',
    run: clocks.map((clockOf) => async (open) => {
      const [first, second] = [open(), open({ now: startTime + 1000 })];
      first.session.advance(60_000);
      same(await clockOf(second), startTime + 1000, "the second session's time");
    }),
  },
  {
    title: 'Sessions that are open together share no network',
    run: restCalls.map((call) => async (open) => {
      const [first, second] = [open(), open()];
      const [mine, theirs] = [await begin(first, call), await begin(second, call)];
      await first.deliver(response(mine.request.id, 200, call.answer(1)));
      await second.settle();
      demand(!second.ended(theirs.outcome), `a response in one session ended ${call.name} in another`);
      await first.value(mine.outcome);
    }),
  },
  {
    title: "advance stops at the SDK's timers, and step runs them",
    run: through(['connecting', 'connected'], async (probe, state) => {
      const line = await Line.idle(probe);
      await (state === 'connecting' ? line.dial() : line.connect());
      probe.session.watch(line.connection);
      await probe.wait(hour, () => probe.states.length > 0);
      demand(probe.states.length > 0, `the server was silent for an hour, and the connection is still ${state}`);
      demand(probe.elapsed < hour, `the clock moved a whole hour while the connection was ${state}`);
      demand(probe.elapsed >= 1000, `a silent server ended the state ${state} after only ${probe.elapsed} ms`);
    }),
  },
  {
    title: 'http.abort is sent when a request times out',
    run: through(restCalls, async (probe, call) => {
      const { outcome, request } = await begin(probe, call);
      await probe.wait(hour, () => !!probe.ended(outcome) || probe.sent.length > 1);
      demand(probe.elapsed < hour, `the server was silent for an hour, and ${call.name} never timed out`);
      same(probe.events('http.abort')[0]?.id, request.id, `when ${call.name} gave up, the id in http.abort`);
      await probe.deliver(response(request.id, 200, call.answer(1)));
    }),
  },
];
