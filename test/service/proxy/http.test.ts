import { expect } from 'chai';
import { closer, http, proxied, rejection } from './harness.js';

const anyRequest = { type: 'http_request' };

describe('the proxy, on HTTP', () => {
  const own = closer();

  it('forwards a request and its answer unchanged, and logs both', async () => {
    const { port, log, upstream } = await proxied(own);
    const headers = { authorization: 'Basic eA==', 'content-type': 'application/x-msgpack', 'x-other': '1' };
    const answer = await http(port, 'POST', '/channels/a%3Ab/../messages?x=%2F', Buffer.from([0x81, 0xff, 0]), headers);
    expect(answer.status).to.equal(201);
    expect(answer.headers.link).to.equal('<./a>, <./b>');
    expect(answer.json).to.include({ method: 'POST', url: '/channels/a%3Ab/../messages?x=%2F', body: '\x81\xff\0' });
    expect(answer.json.headers).to.include({ ...headers, host: `127.0.0.1:${upstream.port}` });

    const [request, response] = await log();
    expect(request).to.deep.include({
      type: 'http_request',
      direction: 'client_to_server',
      method: 'POST',
      path: '/channels/a:b/../messages',
      headers: { Authorization: 'Basic eA==', 'Content-Type': 'application/x-msgpack' },
    });
    expect(response).to.include({
      type: 'http_response',
      direction: 'server_to_client',
      status: 201,
      ruleMatched: null,
    });
  });

  it('answers by itself for the method, path and count that match', async () => {
    const { port, log, upstream } = await proxied(own, [
      {
        match: { ...anyRequest, method: 'post', pathContains: '/keys/', count: 2 },
        action: { type: 'http_respond', status: 403, body: { no: 1 }, headers: { Server: 'CloudFront' } },
        comment: 'blocked',
      },
    ]);
    for (const [method, path] of [
      ['GET', '/keys/'],
      ['POST', '/time?to=/keys/'],
      ['POST', '/keys/a'],
    ]) {
      expect((await http(port, method, path)).status).to.equal(201);
    }
    const answer = await http(port, 'POST', '/keys/a');
    expect(answer).to.deep.include({ status: 403, json: { no: 1 } });
    expect(answer.headers).to.include({ server: 'CloudFront', 'content-type': 'application/json' });
    expect(upstream.requests).to.have.length(3);
    expect((await log()).at(-1)).to.include({ status: 403, ruleMatched: 'blocked' });
  });

  it('answers 200 by default, in the content type given', async () => {
    const action = { type: 'http_respond', headers: { 'Content-Type': 'text/html' } };
    const answer = await http((await proxied(own, [{ match: anyRequest, action }])).port, 'GET', '/');
    expect([answer.status, answer.headers['content-type'], answer.body.length]).to.deep.equal([200, 'text/html', 0]);
  });

  it('delays, then forwards', async () => {
    const { port } = await proxied(own, [{ match: anyRequest, action: { type: 'http_delay', delayMs: 150 } }]);
    const start = performance.now();
    expect((await http(port, 'GET', '/time')).json.url).to.equal('/time');
    expect(performance.now() - start).to.be.above(140);
  });

  it('drops a request unanswered and unforwarded', async () => {
    const { port, log, upstream } = await proxied(own, [{ match: anyRequest, action: { type: 'http_drop' } }]);
    expect((await rejection(http(port, 'GET', '/time'))).code).to.equal('ECONNRESET');
    expect(upstream.requests).to.deep.equal([]);
    expect((await log('http_response'))[0])
      .to.include({ ruleMatched: 'rule-0' })
      .and.not.have.property('status');
  });

  it('replaces the answer to a request that the upstream got, and only then', async () => {
    const action = { type: 'http_replace_response', status: 503, body: {} };
    const { port, upstream } = await proxied(own, [{ match: anyRequest, action }]);
    expect(await http(port, 'POST', '/x', { a: 1 })).to.deep.include({ status: 503, json: {} });
    expect(upstream.requests.map(({ body }) => body)).to.deep.equal(['{"a":1}']);
    await upstream.close();
    expect((await http(port, 'POST', '/x')).status).to.equal(502);
  });

  it('refuses a body over the limit', async () => {
    const { port, upstream } = await proxied(own);
    expect((await http(port, 'POST', '/x', Buffer.alloc(16 * 1024 * 1024 + 1))).status).to.equal(413);
    expect(upstream.requests).to.deep.equal([]);
  });
});
