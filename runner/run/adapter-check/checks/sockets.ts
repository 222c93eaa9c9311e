import { connectionFormat, decodeWire, type Format } from '../../../network/index.js';
import type { Sdk } from '../../../sdk/index.js';
import { type Check, demand, Inapplicable, same, show, Skipped, through, type Way } from '../check.js';
import { awkwardText } from '../data.js';
import type { Probe } from '../probe.js';
import { actions, emitters, Line, maxIdleInterval } from '../realtime.js';
import { begin, restCalls } from '../rest.js';

const fatal = { action: actions.error, error: { code: 40000, statusCode: 400, message: 'No' } };
const frames = [
  ['text', 'json'],
  ['binary', 'msgpack'],
] as const;

async function connected(probe: Probe, format: Format): Promise<Line> {
  return Line.connected(probe, format).finally(() => {
    const url = probe.events('ws.open')[0]?.url ?? '';
    if (url.includes('format=') && connectionFormat(url) !== format)
      throw new Skipped(`The SDK does not use ${format}`);
  });
}

const closedBy =
  (code: number): Way =>
  async (open) => {
    const probe = open();
    const line = await Line.connected(probe);
    const id = line.socket;
    await probe.deliver({ type: 'ws.closed', id, code, reason: code === 1006 ? '' : 'going' });
    demand(await line.left(id), `after ws.closed with code ${code}, the connection is still CONNECTED`);
  };

/** An SDK may not react at once, or as it should. It is enough that the next minutes go otherwise than in silence. */
const dropMatters: Way = async (open) => {
  const sequel = async (dropped: boolean): Promise<string> => {
    const probe = open();
    const line = await Line.connected(probe);
    probe.session.watch(line.connection);
    if (dropped) await probe.deliver({ type: 'ws.closed', id: line.socket, code: 1006, reason: '' });
    await probe.wait(8 * maxIdleInterval, () => probe.states.length > 0);
    return `${show(probe.statesOf(line.connection))} after ${probe.elapsed} ms`;
  };
  const [silent, dropped] = [await sequel(false), await sequel(true)];
  demand(silent !== dropped, `with or without it, the next states are ${dropped}`);
};

/** A library may leave it to the SDK to answer a close frame, and the SDK may not. The socket still reads no more. */
const readsNoMore: Way = async (open) => {
  const heeded = async (closed: boolean): Promise<boolean> => {
    const probe = open();
    const line = await Line.connected(probe);
    const id = line.socket;
    if (closed) await probe.deliver({ type: 'ws.closed', id, code: 1000, reason: '' });
    await line.send({ action: actions.disconnected });
    return line.left(id);
  };
  same([await heeded(false), await heeded(true)], [true, false], 'whether a frame is heeded, before and after it,');
};

/** Things that make an SDK close its socket. */
const endings: ((probe: Probe, line: Line) => Promise<void>)[] = [
  async (probe, line) => {
    probe.call(line.client, 'close');
    await probe.settle();
    await line.send({ action: actions.closed });
  },
  (_, line) => line.send(fatal),
  (probe) => probe.wait(4 * maxIdleInterval, () => probe.events('ws.close').length > 0),
];

export const socketChecks = (lacks: Sdk['lacks']): Check[] => [
  {
    title: 'ws.open has a whole URL, with its query',
    essential: true,
    async run(open) {
      const { url } = await (await Line.idle(open())).dial();
      demand(/^wss:\/\/[\w.-]+(:\d+)?\/?[!-~]*\?[!-~]*=[!-~]*$/.test(url), `connect() opened ${url}`);
    },
  },
  {
    title: 'ws.open has headers, where the SDK names itself in one',
    async run(open) {
      const { url, headers } = await (await Line.idle(open())).dial();
      demand(
        /[?&](agent|lib)=/.test(url) || Object.keys(headers).length > 0,
        `it has no headers, and ${url} names no agent`,
      );
    },
  },
  {
    title: 'Requests and sockets are numbered from one counter',
    run: through(restCalls, async (probe, call) => {
      const { request } = await begin(probe, call);
      const { id } = await (await Line.idle(probe)).dial();
      demand(id !== request.id, `a request and a socket both have the id ${id}`);
    }),
  },
  ...frames.flatMap(([kind, format]): Check[] => [
    {
      title: `ws.opened and a ${kind} ws.frame reach the SDK`,
      run: async (open) => void (await connected(open(), format)),
    },
    {
      title: `ws.send has a frame of ${format === 'json' ? 'JSON' : 'MessagePack'}`,
      run: through(['attach', 'publish'], async (probe, method) => {
        const channel = await probe.channel((await connected(probe, format)).client, awkwardText);
        probe.call(channel, method, method === 'publish' ? { name: 'n', data: 'd' } : {});
        const { id, data } = await probe.outbound('ws.send');
        same(id, probe.events('ws.open')[0]?.id, "the socket's id");
        // An SDK may put its JSON in a binary frame.
        demand(format === 'json' || typeof data !== 'string', `${method}() sent the text ${show(data)}`);
        same((decodeWire(data, format) as { channel?: unknown }).channel, awkwardText, "the frame's channel");
      }),
    },
  ]),
  ...Object.entries(emitters).map(([owner, make]) => ({
    title: `watch reports a ${owner}'s states in order, and outlasts off()`,
    run: through(['the spec', 'a listener'], async (probe, authority) => {
      const { emitter: target, states, act } = await make(probe);
      const listener = { kind: 'callback', id: 1 } as const;
      probe.session.watch(target);
      probe.session.call({ target, type: target.types[0] ?? '', name: 'off' }, {});
      if (authority === 'a listener') probe.call(target, 'on', { listener });
      await act();
      const heard = await probe.heard(listener, 'current');
      same(probe.statesOf(target), heard.length > 0 ? heard : states, 'the list of states');
    }),
  })),
  {
    title: 'An operation that waits for a frame is pending until it comes',
    run: through(['attach', 'publish'], async (probe, method) => {
      const line = await Line.connected(probe);
      const channel = await probe.channel(line.client);
      if (method === 'publish') await line.attach(channel);
      const outcome = probe.call(channel, method, method === 'publish' ? { name: 'n', data: 'd' } : {});
      await probe.settle();
      demand(!probe.ended(outcome), `${method}() ended before the server answered`);
      await line.send(
        method === 'publish'
          ? { action: actions.ack, msgSerial: 0, count: 1 }
          : { action: actions.attached, channel: 'a' },
      );
      await probe.value(outcome);
    }),
  },
  {
    title: 'ws.close is sent when the SDK closes its socket',
    run: through(endings, async (probe, end) => {
      const line = await Line.connected(probe);
      const socket = line.socket;
      await end(probe, line);
      const { id, code, reason } = await probe.outbound('ws.close');
      same(id, socket, "the socket's id");
      demand(code === null || (code >= 1000 && code < 5000), `the code is ${code}, which no close frame can have`);
      await probe.deliver({ type: 'ws.closed', id, code: code ?? 1005, reason });
    }),
  },
  { title: 'ws.closed with code 1006 reaches the SDK', run: [closedBy(1006), dropMatters] },
  {
    title: 'ws.closed with a close frame reaches the SDK',
    run: [closedBy(1000), closedBy(1011), readsNoMore],
  },
  {
    title: 'ws.ping reaches the SDK, or is harmless where the platform hides it',
    async run(open) {
      const probe = open();
      const line = await Line.connected(probe);
      const id = line.socket;
      for (let pings = lacks['ping-frames'] ? 1 : 6; pings > 0; pings--) {
        await probe.wait(maxIdleInterval / 2);
        await probe.deliver({ type: 'ws.ping', id });
      }
      demand(!(await line.left(id)), `the connection ended, though a ws.ping came every ${maxIdleInterval / 2} ms`);
    },
  },
  {
    title: 'network reaches the SDK',
    run: through([false, true], async (probe, online) => {
      if (lacks['network-events']) throw new Inapplicable(lacks['network-events']);
      const line = await Line.idle(probe);
      await (online ? line.dial() : line.connect());
      const id = line.socket;
      await probe.deliver({ type: 'network', online });
      demand(online ? line.socket !== id : await line.left(id), `nothing followed online: ${online}`);
    }),
  },
  {
    title: 'Events for an unknown request or socket are ignored',
    async run(open) {
      const probe = open();
      probe.session.deliver({ type: 'http.error', id: 404, fault: 'reset' });
      await probe.deliver({ type: 'ws.closed', id: 405, code: 1006, reason: '' });
      same(probe.sent, [], 'what was sent in answer');
    },
  },
];
