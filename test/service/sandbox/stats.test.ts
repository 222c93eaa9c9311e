import { expect } from 'chai';
import { codeOf, collect, until, useSandbox } from './support.js';

const minute = (intervalId, count, more = {}) => ({
  intervalId,
  inbound: { realtime: { messages: { count, data: 10 * count } } },
  outbound: { realtime: { messages: { count: 1, data: 10 } } },
  ...more,
});
const fixtures = [
  minute('2024-03-09:08:58', 3, { connections: { tls: { peak: 9, opened: 2 } }, channels: { peak: 4, opened: 1 } }),
  minute('2024-03-09:08:59', 5, {
    persisted: { presence: { count: 7, data: 70 } },
    connections: { tls: { peak: 2, opened: 2 }, plain: { peak: 1, opened: 1 } },
    channels: { peak: 6, opened: 2 },
    apiRequests: { succeeded: 11, failed: 1 },
    tokenRequests: { succeeded: 13, failed: 2 },
  }),
  minute('2024-03-09:09:00', 100),
  minute('2024-04-01:00:00', 1000),
];

describe('sandbox stats', () => {
  const box = useSandbox({ format: 'msgpack' });
  const counts = async (params) =>
    (await box.rest().stats({ direction: 'forwards', ...params })).items.map(({ intervalId, entries }) => [
      intervalId,
      entries['messages.inbound.all.all.count'],
    ]);
  beforeEach(async () =>
    expect((await box.rest().request('post', '/stats', 3, {}, fixtures)).statusCode).to.equal(201),
  );

  it('sums by unit, derives totals and takes the highest peak', async () => {
    const [hour] = (await box.rest().stats({ unit: 'hour', end: '2024-03-09:08' })).items;
    expect(hour).to.include({ intervalId: '2024-03-09:08', unit: 'hour', appId: box.appId, inProgress: undefined });
    expect(hour.entries).to.include({
      'messages.inbound.realtime.messages.count': 8,
      'messages.inbound.realtime.all.data': 80,
      'messages.outbound.all.messages.count': 2,
      'messages.all.messages.count': 10,
      'messages.all.all.data': 100,
      'messages.persisted.all.count': 7,
      'connections.all.peak': 9,
      'connections.all.opened': 5,
      'channels.peak': 6,
      'channels.opened': 3,
      'apiRequests.other.succeeded': 11,
      'apiRequests.tokenRequests.failed': 2,
      'apiRequests.all.succeeded': 24,
    });
  });

  it('takes interval ids or times as bounds, and `by` for `unit`', async () => {
    expect(await counts({ start: '2024-03-09:08:59', end: '2024-03-09:09' })).to.deep.equal([
      ['2024-03-09:08:59', 5],
      ['2024-03-09:09:00', 100],
    ]);
    expect(await counts({ end: '2024-03', by: 'day' })).to.deep.equal([['2024-03-09', 108]]);
    const within = Date.UTC(2024, 2, 20);
    expect(await counts({ start: within, end: within, unit: 'month' })).to.deep.equal([['2024-03', 108]]);
    for (const params of [
      { start: '2024-02-30' },
      { end: 'soon' },
      { by: 'week' },
      { start: '2024-04', end: '2024-03' },
    ]) {
      expect(await codeOf(counts(params))).to.equal(40003);
    }
  });

  it('replaces a minute that comes again, counts given totals once, and nests for version 2', async () => {
    const messages = { count: 2 };
    const inbound = { realtime: { messages, all: messages }, all: { messages, all: messages } };
    await box.http('POST', '/stats', [{ intervalId: '2024-04-01:00:00', unit: 'minute', count: 0, inbound }]);
    expect((await box.http('GET', '/stats?v=2&start=2024-04&end=2024-04')).body).to.deep.equal([
      { intervalId: '2024-04-01:00:00', unit: 'minute', inbound, all: inbound.all },
    ]);
  });

  it('stores nothing of a list with a bad minute', async () => {
    for (const bad of [
      {},
      { intervalId: '2024-05-01:00' },
      minute('2024-05-01:00:00', -1),
      minute('2024-05-01:00:00', 'a'),
    ]) {
      expect((await box.http('POST', '/stats', [minute('2024-05-02:00:00', 1), bad])).body.error.code).to.equal(40001);
    }
    expect(await counts({ start: '2024-05', end: '2024-05' })).to.deep.equal([]);
  });

  it("measures the app's own traffic in the same terms", async () => {
    const start = Date.now();
    const received = await collect(box.realtime().channels.get('a'));
    await box.rest().channels.get('a').publish('n', 'four');
    await until(() => received.length);
    const { items } = await box.rest().stats({ start });
    const total = (name) => items.reduce((sum, { entries }) => sum + (entries[name] ?? 0), 0);
    expect(
      ['messages.inbound.rest.all.data', 'messages.all.messages.count', 'connections.all.opened'].map(total),
    ).to.deep.equal([5, 2, 1]);
  });
});
