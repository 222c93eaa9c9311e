import { expect } from 'chai';
import { exchange } from '../../../runner/network/live/exchange.js';
import { serve } from '../../../runner/service/serve.js';

describe('a header on several lines', () => {
  it('is served and received as separate values, and also joined', async () => {
    const answer = { status: 200, headers: { link: 'a, b', one: 'c, d' }, repeated: { link: ['a', 'b'] } };
    const server = await serve(0, () => Promise.resolve({ ...answer, body: new Uint8Array() }));
    try {
      const received = await exchange(new URL(`http://127.0.0.1:${server.port}/`), { method: 'GET' });
      expect(received.headers).to.include(answer.headers);
      expect(received.repeated).to.deep.equal(answer.repeated);
    } finally {
      await server.close();
    }
  });
});
