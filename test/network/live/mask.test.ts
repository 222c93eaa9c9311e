import { createHmac } from 'node:crypto';
import { encode } from '@msgpack/msgpack';
import { expect } from 'chai';
import { learnFromBody, learnFromRequest } from '../../../runner/network/live/learn-secrets.js';
import { addSecret, maskSecrets } from '../../../runner/network/live/mask.js';

const madeUp = (name: string, encoding: 'base64' | 'base64url' = 'base64url') =>
  createHmac('sha256', 'test').update(name).digest(encoding);
const base64 = (text: string) => Buffer.from(text).toString('base64');

const key = `_tmp_a1.KeyId2:${madeUp('key')}`;
const token = `appId1.${madeUp('token')}${madeUp('more')}`;
const jwt = `${Buffer.from('{"alg":"HS256"}').toString('base64url')}.e30.${madeUp('jwt')}`;
const mac = madeUp('mac', 'base64');

describe('maskSecrets', () => {
  const cases = [
    [`no key ${key} here`, 'no key _tmp_a1.KeyId2:*** here'],
    [`wss://h/?key=${encodeURIComponent(key)}&v=2`, 'wss://h/?key=_tmp_a1.KeyId2%3A***&v=2'],
    ['wss://h/?v=2&key=a.b:c&echo=true', 'wss://h/?v=2&key=***&echo=true'],
    ['wss://h/?access_token=short&format=json', 'wss://h/?access_token=***&format=json'],
    [`keyName=a.b&mac=${encodeURIComponent(mac)}`, 'keyName=a.b&mac=***'],
    [`Authorization: Basic ${base64(key)}`, 'Authorization: Basic ***'],
    ['{"authorization":"Bearer eA==","accept":"x"}', '{"authorization":"Bearer ***","accept":"x"}'],
    [`expected "Bearer ${base64(token)}"`, 'expected "Bearer ***"'],
    [`got ${token}.`, 'got appId1.***.'],
    [`got ${jwt} and ${base64(jwt)}`, 'got *** and ***'],
    [JSON.stringify({ keyStr: key }), '{"keyStr":"_tmp_a1.KeyId2:***"}'],
    [JSON.stringify({ mac, nonce: '1234567890123456' }), '{"mac":"***","nonce":"1234567890123456"}'],
    [JSON.stringify(JSON.stringify({ mac })), '"{\\"mac\\":\\"***\\"}"'],
    [`{ auth: { accessToken: '${madeUp('opaque')}' } }`, "{ auth: { accessToken: '***' } }"],
  ];
  for (const [text, masked] of cases) {
    it(`gives ${masked}`, () => {
      expect(maskSecrets(text)).to.equal(masked);
      expect(maskSecrets(masked)).to.equal(masked);
    });
  }

  it('leaves alone what explains a failure', () => {
    for (const text of [
      'ASSERT token_details.token IS NOT null',
      'realtime/integration/RSA8/token-auth-connect-0 at uts/realtime/integration/auth.md:120',
      '{"action":11,"channel":"persisted:presence_fixtures","channelSerial":"01700000000000-000@abcdefghij:000"}',
      '{"key":"colour","keyName":"appId1.keyId1"}',
      'GET https://sandbox.realtime.ably-nonprod.net/channels/a/messages?limit=5 401 Token expired',
      'Basic authentication needs TLS',
    ]) {
      expect(maskSecrets(text)).to.equal(text);
    }
  });

  it('hides a known value bare, percent-encoded, in base64 and in hex', () => {
    const secret = `${madeUp('known')}/+`;
    addSecret(secret);
    const forms = [secret, encodeURIComponent(secret), base64(secret), Buffer.from(secret).toString('hex')];
    expect(maskSecrets(forms.join(' '))).to.equal('*** *** *** ***');
  });

  it('learns the credentials in URLs, headers and bodies', () => {
    const secrets = ['a', 'b', 'c', 'd', 'e'].map((name) => madeUp(name));
    const [inUrl, basic, bearer, inJson, inMsgpack] = secrets;
    expect(maskSecrets(secrets.join(' '))).to.equal(secrets.join(' '));
    learnFromRequest({
      url: `ws://h/?key=a.b:${inUrl}`,
      headers: { Authorization: `Basic ${base64(`a.b:${basic}`)}` },
    });
    learnFromRequest({ url: 'http://h/', headers: { authorization: `Bearer ${base64(bearer)}` } });
    learnFromBody({ body: Buffer.from(JSON.stringify({ keys: [{ keyStr: `a.b:${inJson}` }] })) });
    learnFromBody({ headers: { 'Content-Type': 'application/x-msgpack' }, body: encode({ token: inMsgpack }) });
    expect(maskSecrets(secrets.join(' '))).to.equal('*** *** *** *** ***');
  });

  it('copes with megabytes of text that nearly matches', () => {
    for (const unit of ['a', 'a.', 'eyJ-', 'abcd.abcd:', '\\', 'key=', 'authorization ']) {
      const text = unit.repeat(1_000_000 / unit.length);
      expect(maskSecrets(text)).to.be.a('string');
    }
  });
});
