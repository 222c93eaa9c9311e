import type { Datum } from '../../../sdk/index.js';
import { DriverError } from '../../../../adapters/driver/connection.js';
import type { DriverSdk } from '../../../../adapters/driver/driver-sdk.js';
import type { DriverSession } from '../../../../adapters/driver/driver-session.js';
import { type Check, demand, Mismatch, type OpenProbe, same, show } from '../check.js';
import { startTime } from '../probe.js';

const samples: Record<string, Datum[]> = {
  'Absent values, booleans and numbers': [null, true, false, 0, -1, 0.1, 2 ** 53 - 1, 1e300, NaN, Infinity, -Infinity],
  Strings: ['', 'line\nbreak\u2028', 'nul\0"\\', 'é 世界 🙂', 'x'.repeat(300_000)],
  Bytes: [new Uint8Array(), Uint8Array.from({ length: 256 }, (_, byte) => byte)],
  'Lists and records': [
    [],
    [null, [1, 'two']],
    { kind: 'record', fields: {} },
    {
      kind: 'record',
      fields: { kind: 'bytes', absent: null, '': [{ kind: 'record', fields: { b: Uint8Array.of(1) } }] },
    },
  ],
  'Times and durations': [
    { kind: 'time', ms: 0 },
    { kind: 'time', ms: startTime + 123 },
    { kind: 'duration', ms: 1500 },
  ],
};

/** What only a driver can get wrong. */
export const wireChecks = (sdk: DriverSdk): Check[] => [
  ...Object.entries(samples).map(([kinds, values]) => ({
    title: `${kinds} survive echo`,
    run(open: OpenProbe): void {
      const session = open().session as DriverSession;
      for (const value of values) same(session.echo(value), value, 'the echo');
    },
  })),
  {
    title: 'Handles survive echo',
    async run(open) {
      const probe = open();
      const client = await probe.client('RestClient');
      same((probe.session as DriverSession).echo([client]), [client], 'the echo');
    },
  },
  {
    title: 'The driver is silent between requests',
    async run(open) {
      const connection = sdk.connection();
      const probe = open();
      probe.session.call({ target: await probe.client('RestClient'), type: 'RestClient', name: 'time' }, {});
      const line = connection.overhear(200);
      if (line !== undefined) connection.close(0);
      demand(line === undefined, `it sent ${show(line)} after its response; queue such messages for the next step`);
    },
  },
  {
    title: 'Unknown fields are ignored',
    run() {
      const connection = sdk.connection();
      connection.request('open', { session: 0, seed: 1, now: startTime, addedLater: true }, () => {});
      connection.request('close', { session: 0, addedLater: true }, () => {});
    },
  },
  {
    title: 'An unknown method gets error -32601',
    run() {
      try {
        sdk.connection().request('noSuchMethod', {}, () => {});
      } catch (error) {
        if (!(error instanceof DriverError) || error.rpcCode === undefined) throw error;
        return same(error.rpcCode, -32601, "the error's code");
      }
      throw new Mismatch('it answered with a result');
    },
  },
  {
    title: 'The driver exits when its stdin closes',
    run() {
      demand(!sdk.connection().close(5000).killed, 'it was still running 5 s later');
    },
  },
];
