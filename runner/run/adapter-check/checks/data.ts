import type { Datum, Fields } from '../../../sdk/index.js';
import { type Check, demand, Inapplicable, same, show, through, type Way } from '../check.js';
import { asBytes, asMilliseconds, asName, awkwardBytes, json, record, text } from '../data.js';
import { type Probe, startTime } from '../probe.js';
import { Line } from '../realtime.js';
import { begin, publish, received, requestToken, tokenRequest } from '../rest.js';

const base64 = Buffer.from(awkwardBytes).toString('base64');
const message = (id: string): Datum => record('Message', { name: 'n', data: 'd', id });

async function publishes(probe: Probe, args: Fields, parts: string[]): Promise<void> {
  const body = text((await publish(probe, args)).request.body).replaceAll('\\', '');
  for (const part of parts) demand(body.includes(part), `publish(${show(args)}) sent ${body}, which lacks ${part}`);
}

async function tokenRequestHas(probe: Probe, name: string, value: Datum): Promise<void> {
  const read = await probe.read(await tokenRequest(probe, { [name]: value }), name);
  same(asMilliseconds(read), asMilliseconds(value), `the ${name} of a token request`);
}

async function sentWith(probe: Probe, name: string, value: Datum): Promise<void> {
  const { body } = (await begin(probe, requestToken, { defaultTokenParams: record('TokenParams', { [name]: value }) }))
    .request;
  demand(text(body).includes(show(asMilliseconds(value))), `with the ${name} ${show(value)}, it sent ${text(body)}`);
}

const heldInMessage: Way = async (open) => {
  const probe = open();
  const made = await probe.value(probe.session.construct('Message', { data: awkwardBytes }));
  same(asBytes(await probe.read(made, 'data')), awkwardBytes, "a new message's data");
};

/** Values on their way to and from the SDK's own methods. `recalls` is known only of a driver. */
export const dataChecks = (recalls?: boolean): Check[] => [
  {
    title: 'A typed record, such as a Message, is an argument',
    essential: true,
    run: [
      (open) => publishes(open(), { message: message('mine') }, ['"mine"']),
      (open) => publishes(open(), { messages: [message('mine'), message('too')] }, ['"mine"', '"too"']),
    ],
  },
  {
    title: 'Bytes are an argument',
    run: [(open) => publishes(open(), { name: 'n', data: awkwardBytes }, [base64]), heldInMessage],
  },
  {
    title: 'A JSON object is an argument',
    run: [
      (open) => publishes(open(), { name: 'n', data: json({ keptKey: ['item'] }) }, ['keptKey', '"item"']),
      async (open) => {
        const options = { authUrl: 'https://auth.test/', authParams: json({ keptKey: 'item' }) };
        const { url } = (await begin(open(), requestToken, options)).request;
        demand(url.includes('keptKey=item'), `with authParams {keptKey: "item"}, it asked for ${url}`);
      },
    ],
  },
  ...(
    [
      ['A time', 'timestamp', { kind: 'time', ms: startTime + 4321 }],
      ['A duration', 'ttl', { kind: 'duration', ms: 4_321_000 }],
    ] as const
  ).map(([kind, name, value]) => ({
    title: `${kind} keeps its unit, as an argument and as a result`,
    run: through([tokenRequestHas, sentWith], (probe, way) => way(probe, name, value)),
  })),
  {
    title: 'A Message is a result, with its fields',
    essential: true,
    run: through(['name', 'clientId', 'id'], async (probe, name) =>
      same(await probe.read(await received(probe, { [name]: 'given' }), name), 'given', `a message's ${name}`),
    ),
  },
  {
    title: 'Bytes are a result',
    run: [
      ...through(['json', 'msgpack'] as const, async (probe, format) => {
        const wire = format === 'json' ? { data: base64, encoding: 'base64' } : { data: awkwardBytes };
        same(asBytes(await probe.read(await received(probe, wire, format), 'data')), awkwardBytes, "a message's data");
      }),
      heldInMessage,
    ],
  },
  {
    title: 'An enum member is a result',
    essential: true,
    run: through(['connection', 'channel'], async (probe, owner) => {
      const line = await Line.idle(probe);
      const state = await probe.read(owner === 'channel' ? await probe.channel(line.client) : line.connection, 'state');
      same(asName(state), 'initialized', `the state of a new ${owner}`);
    }),
  },
  {
    title: 'recall copies the arguments that were lent',
    async run(open) {
      const probe = open();
      if (!(recalls ?? 'recall' in probe.session)) throw new Inapplicable('The adapter does not have recall');
      await publish(probe, { name: 'n', data: json({ outer: [json({ inner: 'lent' })] }) }, 'json', 1);
      const copies = probe.session.recall?.(1);
      for (const copy of [copies?.before, copies?.now])
        demand(JSON.stringify(copy?.data ?? null).includes('"lent"'), `the data given to publish() is ${show(copies)}`);
    },
  },
];
