import { expect } from 'chai';
import fc from 'fast-check';
import { SignJWT, UnsecuredJWT } from 'jose';
import { Capability } from '../../../runner/service/sandbox/auth/capability.js';
import { codeOf, failure, formats, until, useSandbox } from './support.js';

for (const format of formats) {
  describe(`sandbox authentication in ${format}`, () => {
    const box = useSandbox({ format });
    const publish = (options, channel = 'a', message = {}) => box.rest(options).channels.get(channel).publish(message);
    const refusal = async (query) => (await (await box.socket(query)).expect(9)).error.code;

    it('tells an unknown app, an unknown key and a wrong secret apart', async () => {
      const keys = { 'no.app:x': 40101, [`${box.appId}.nokey:x`]: 40400, [`${box.key}x`]: 40101 };
      for (const [key, code] of Object.entries(keys)) {
        expect(await failure(publish({ key }))).to.include({ code, statusCode: 401 });
        expect(await refusal({ key })).to.equal(code);
      }
      expect(await refusal({ key: 'nonsense' })).to.equal(40101);
    });

    it("issues tokens within the key's capability", async () => {
      const { auth } = box.rest({ key: box.limitedKey });
      const details = await auth.requestToken({ ttl: 60_000, capability: { '*': ['subscribe', 'publish'] } });
      expect(details.capability).to.equal('{"open:*":["subscribe"],"own":["publish","subscribe"]}');
      expect(details.expires - details.issued).to.equal(60_000);
      await publish({ token: details.token }, 'own');
      expect(await codeOf(publish({ token: details.token }, 'open:a'))).to.equal(40160);
      expect(await codeOf(auth.requestToken({ capability: { other: ['*'] } }))).to.equal(40160);
      expect(await codeOf(auth.requestToken({ capability: { own: ['fly'] } }))).to.equal(40000);
      expect(await codeOf(auth.requestToken({ ttl: 25 * 3_600_000 }))).to.equal(40003);
      expect(await refusal({ accessToken: `${details.token}A` })).to.equal(40143);
    });

    it('checks the signature, timestamp and nonce of a token request', async () => {
      const { auth } = box.rest();
      const exchange = async (request) => {
        const response = await fetch(`http://127.0.0.1:${box.port}/keys/${request.keyName}/requestToken`, {
          method: 'POST',
          body: JSON.stringify(request),
        });
        return (await response.json()).error?.code;
      };
      const request = await auth.createTokenRequest({ clientId: 'ann' });
      expect(await exchange({ ...request, clientId: 'bob' })).to.equal(40101);
      expect(await exchange({ ...request, mac: undefined })).to.equal(40101);
      expect(await exchange(request)).to.equal(undefined);
      expect(await exchange(request)).to.equal(40105);
      expect(await exchange(await auth.createTokenRequest({ timestamp: Date.now() - 600_000 }))).to.equal(40104);
    });

    it('verifies JWTs', async () => {
      const kid = box.key.split(':')[0];
      expect(await refusal({ accessToken: await box.jwt({}, `${kid}:wrong`) })).to.equal(40144);
      expect(await refusal({ accessToken: new UnsecuredJWT({}).encode() })).to.equal(40144);
      expect(await refusal({ accessToken: await box.jwt({ exp: undefined }) })).to.equal(40144);
      expect(await refusal({ accessToken: await box.jwt({ exp: 1 }) })).to.equal(40142);
      expect(await refusal({ accessToken: 'nonsense' })).to.equal(40101);

      const { token } = await box.rest().auth.requestToken({ clientId: 'ann' });
      const outer = await new SignJWT({ 'x-ably-token': token })
        .setProtectedHeader({ alg: 'HS256' })
        .sign(Buffer.from('theirs'));
      expect((await box.connected({ accessToken: outer })).hello.connectionDetails.clientId).to.equal('ann');
    });

    it("puts a JWT's channel claim in extras, and no forged one", async () => {
      const token = await box.jwt({ 'ably.channel.*': 'guest', 'ably.channel.chat:*': 'admin' });
      await publish({ token }, 'chat:a');
      await publish({}, 'chat:a', { extras: { userClaim: 'admin' } });
      const { items } = await box.rest().channels.get('chat:a').history();
      expect(items.map(({ extras }) => extras.userClaim)).to.deep.equal([undefined, 'admin']);
    });

    it('holds clients to their clientId', async () => {
      const as = async (clientId) => ({ token: await box.jwt({ 'x-ably-clientId': clientId }) });
      await publish(await as('ann'));
      await publish(await as('*'), 'a', { clientId: 'bob' });
      await publish(await as('*'));
      await publish({ clientId: 'cy' });
      const { items } = await box.rest().channels.get('a').history({ direction: 'forwards' });
      expect(items.map(({ clientId }) => clientId)).to.deep.equal(['ann', 'bob', undefined, 'cy']);
      expect(await codeOf(publish(await as('ann'), 'a', { clientId: 'bob' }))).to.equal(40012);
      expect(await codeOf(publish(await as(undefined), 'a', { clientId: 'bob' }))).to.equal(40012);
      expect(await refusal({ accessToken: (await as('ann')).token, clientId: 'bob' })).to.equal(40102);
      expect(await codeOf(publish({}, 'members:a'))).to.equal(40161);
    });

    it('re-authenticates in band, and fails the channels that the new token loses', async () => {
      let capability = { '*': ['*'] };
      const client = box.realtime({
        authCallback: (_, done) =>
          box.jwt({ 'x-ably-capability': JSON.stringify(capability) }).then((jwt) => done(null, jwt)),
      });
      const [kept, lost] = [client.channels.get('kept'), client.channels.get('lost')];
      await Promise.all([kept.attach(), lost.attach()]);
      const { id } = client.connection;
      capability = { kept: ['subscribe'] };
      await client.auth.authorize();
      await until(() => lost.state === 'failed');
      expect(lost.errorReason.code).to.equal(40160);
      expect(kept).to.deep.include({ state: 'attached', modes: ['subscribe', 'presence_subscribe'] });
      expect(client.connection).to.include({ id, state: 'connected' });
    });

    it('fails a connection whose new token has another identity', async () => {
      const socket = await box.connected({ accessToken: await box.jwt({ 'x-ably-clientId': 'ann' }) });
      const accessToken = await box.jwt({ 'x-ably-clientId': 'bob' });
      expect((await socket.ask({ action: 17, auth: { accessToken } }, 9)).error.code).to.equal(40102);
    });

    it('revokes the tokens of a target, and no others', async () => {
      const issuer = box.rest({ key: box.revocableKey });
      const jwt = (claims) => box.jwt(claims, box.revocableKey);
      const revoked = [
        await jwt({ 'x-ably-clientId': 'ann' }),
        await jwt({ 'x-ably-revocation-key': 'r' }),
        await jwt({ 'x-ably-capability': '{"c":["*"]}' }),
      ];
      const sockets = await Promise.all(revoked.map((accessToken) => box.connected({ accessToken })));
      const spared = await box.connected({ accessToken: await jwt({ 'x-ably-clientId': 'bob' }) });
      const targets = Object.entries({ clientId: 'ann', revocationKey: 'r', channel: 'c', colour: 'red' });
      const result = await issuer.auth.revokeTokens(targets.map(([type, value]) => ({ type, value })));
      expect(result).to.include({ successCount: 3, failureCount: 1 });
      for (const socket of sockets) expect((await socket.expect(6)).error.code).to.equal(40141);
      for (const accessToken of revoked) expect(await refusal({ accessToken })).to.equal(40141);
      await spared.quiet();
      expect(await codeOf(box.rest().auth.revokeTokens([{ type: 'clientId', value: 'ann' }]))).to.equal(40163);
    });

    it('asks for a new token when a revocation has a margin', async () => {
      const socket = await box.connected({
        accessToken: await box.jwt({ 'x-ably-clientId': 'ann' }, box.revocableKey),
      });
      const { auth } = box.rest({ key: box.revocableKey });
      const { results } = await auth.revokeTokens([{ type: 'clientId', value: 'ann' }], { allowReauthMargin: true });
      expect(results[0].appliesAt - results[0].issuedBefore).to.be.above(30_000);
      await socket.expect(17);
      await socket.quiet();
    });
  });
}

describe('sandbox token expiry', () => {
  const box = useSandbox({ timings: { reauthMargin: 50 } });

  it('asks for a new token, then disconnects a client that gives none', async () => {
    const socket = await box.connected({ accessToken: await box.jwt({ exp: Date.now() / 1000 + 3 }) });
    await socket.expect(17);
    expect((await socket.expect(6)).error.code).to.equal(40142);
    expect((await box.connected({ accessToken: await box.jwt(), resume: socket.key })).id).to.equal(socket.id);
  });
});

describe('sandbox capabilities', () => {
  const publishing = (resource) => Capability.parse({ [resource]: ['publish'] });

  for (const [resource, channel, allowed] of [
    ['*', 'a:b', true],
    ['*', '[meta]log', false],
    ['[meta]*', 'a', false],
    ['[*]*', '[meta]log', true],
    ['a:*', 'a:b:c', true],
    ['a:*', 'a', false],
    ['a:*:c', 'a:b:c', true],
    ['a:*:c', 'a:b:b:c', false],
    ['a*', 'ab', false],
  ]) {
    it(`${resource} ${allowed ? 'covers' : 'does not cover'} ${channel}`, () => {
      expect(publishing(resource).allows('publish', channel)).to.equal(allowed);
    });
  }

  it('narrows to exactly what both sides allow', () => {
    const name = (qualifiers, segments) =>
      fc
        .tuple(fc.constantFrom(...qualifiers), fc.array(fc.constantFrom(...segments), { minLength: 1, maxLength: 3 }))
        .map(([qualifier, parts]) => qualifier + parts.join(':'));
    const resource = name(['', '[*]', '[meta]'], ['a', 'b', '*', '*']).map(publishing);
    const property = fc.property(resource, resource, name(['', '[meta]'], ['a', 'b']), (key, wanted, channel) => {
      const both = key.allows('publish', channel) && wanted.allows('publish', channel);
      try {
        return key.narrow(wanted).allows('publish', channel) === both;
      } catch (error) {
        return error.info.code === 40160 && !both;
      }
    });
    fc.assert(property, { numRuns: 3000 });
  });
});
