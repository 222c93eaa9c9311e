import type { Fields, Outcome } from '../../../sdk/index.js';
import { type Check, demand, same, show, through } from '../check.js';
import { asHandle, json, tagged } from '../data.js';
import { Line } from '../realtime.js';

const absent = ({ kind }: Outcome, what: string): void =>
  demand(kind === 'missing' || kind === 'unsupported', `the outcome of ${what} is ${kind}`);

/** A type, some fields to make one of, and one of them that holds text. */
const plainData: [string, Fields, string][] = [
  ['Message', { id: 'first', name: 'n' }, 'id'],
  ['TokenDetails', { token: 'first' }, 'token'],
  ['ErrorInfo', { message: 'first', code: 40000, statusCode: 400 }, 'message'],
  ['ClientOptions', { key: 'app.key:secret', clientId: 'first' }, 'clientId'],
];

const statics: [string, string, Fields, string][] = [
  ['Message', 'fromEncoded', { json: json({ name: 'given' }) }, 'name'],
  ['TokenDetails', 'fromJson', { json: '{"token":"given"}' }, 'token'],
];

export const objectChecks: Check[] = [
  {
    title: 'One object always has one handle',
    essential: true,
    async run(open) {
      const probe = open();
      const client = await probe.client('RestClient');
      const auth = await probe.part(client, 'auth', 'Auth');
      const other = await probe.client('RestClient');
      same(await probe.read(client, 'auth'), auth, 'client.auth, read again,');
      const ids = [client.id, auth.id, other.id];
      demand(new Set(ids).size === 3, `two clients and an Auth have the ids ${show(ids)}`);
    },
  },
  {
    title: "get and call reach a REST client's channels",
    essential: true,
    async run(open) {
      const probe = open();
      await probe.channel(await probe.client('RestClient'));
    },
  },
  {
    title: "get and call reach a realtime client's connection and channels",
    essential: true,
    async run(open) {
      const probe = open();
      await probe.channel((await Line.idle(probe)).client);
    },
  },
  {
    title: "A member or type that does not exist is missing, not null or the SDK's error",
    async run(open) {
      const probe = open();
      const { session } = probe;
      const member = { target: await probe.client('RestClient'), type: 'RestClient' };
      absent(session.call({ ...member, name: 'noSuchMethod' }, {}), 'noSuchMethod()');
      absent(session.get({ ...member, name: 'noSuchField' }), 'reading noSuchField');
      absent(session.construct('NoSuchType', {}), 'constructing a NoSuchType');
    },
  },
  {
    title: 'construct gives an object its fields',
    run: through(plainData, async (probe, [type, fields, name]) => {
      const made = await probe.value(probe.session.construct(type, fields));
      same(await probe.read(made, name), 'first', `${type}.${name}`);
    }),
  },
  {
    title: 'set writes a member',
    run: through(plainData, async (probe, [type, fields, name]) => {
      const target = asHandle(await probe.value(probe.session.construct(type, fields)), type);
      await probe.read(target, name);
      await probe.value(probe.session.set({ target, type, name }, 'second'));
      same(await probe.read(target, name), 'second', `${type}.${name}, once set,`);
    }),
  },
  {
    title: 'call with no target reaches a static member',
    run: [
      ...through(statics, async (probe, [type, name, args, field]) => {
        const made = await probe.value(probe.session.call({ target: null, type, name }, args));
        same(await probe.read(made, field), 'given', `the ${field} from ${type}.${name}()`);
      }),
      async (open) => {
        const probe = open();
        const member = { target: null, type: 'Crypto', name: 'generateRandomKey' };
        const made = await probe.value(probe.session.call(member, { keyLength: 128 }));
        demand(made instanceof Uint8Array || tagged(made), `Crypto.generateRandomKey() gave ${show(made)}`);
      },
    ],
  },
  {
    title: 'open takes plugins, whether or not the SDK has them',
    async run(open) {
      await open({ plugins: ['LiveObjects', 'Push'] }).client('RestClient');
    },
  },
];
