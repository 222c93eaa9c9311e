import { join } from 'node:path';
import { expect } from 'chai';
import { Binder } from '../../../adapters/driver/binding/binder.js';
import { Names } from '../../../adapters/driver/binding/names.js';
import { readBindingTable } from '../../../adapters/driver/index.js';
import { project } from '../../support/cli.js';

const head = `uts-binding: 1
convention:
  member: '{snake_name}'
  static: '{Type}.{name}'
  constant: '{Type}.{name}'
  arguments: positional
  fields: assigned
  unit: milliseconds
`;
const read = (text: string) => readBindingTable(join(project({ 'b.yaml': head + text }), 'b.yaml'));
const target = { kind: 'handle', id: 1, types: ['RealtimeChannel', 'Channel'] };
const member = (name: string) => ({ target, type: 'RealtimeChannel', name });
const missing = (name: string) => ({ kind: 'missing', reason: 'not found', name });

/** A binder whose driver gives these answers in turn, then nulls. */
async function bound(text: string, ...answers: object[]) {
  const sent = [];
  const names = new Names(await read(text), 'sdk', ['io.types.Param', 'io.ChannelEvent', 'io.ClientOptions']);
  const evaluate = (expression) => (
    sent.push(JSON.parse(JSON.stringify(expression))),
    answers.shift() ?? { kind: 'value', value: null }
  );
  return { binder: new Binder(names, evaluate, {}), sent };
}

describe('binding tables', () => {
  it('reaches a member and an enum value by the convention', async () => {
    const { binder, sent } = await bound('');
    binder.get(member('errorReason'));
    binder.call(member('off'), { event: { kind: 'enum', type: 'ChannelEvent', name: 'ATTACHED' } });
    expect(sent[0]).to.deep.equal({ kind: 'get', target, name: 'error_reason' });
    expect(sent[1].args).to.deep.equal([
      { kind: 'get', target: { kind: 'export', name: 'io.ChannelEvent' }, name: 'attached' },
    ]);
  });

  it('passes a map as pairs, and a listener for the completion', async () => {
    const { binder, sent } = await bound(
      'members: {Channel.history: {args: [{from: params, each: Param, as: text}, {completion: true}]}}',
    );
    binder.call(member('history'), { params: { kind: 'record', fields: { limit: 2 } } });
    const pair = { kind: 'call', target: { kind: 'export', name: 'io.types.Param' }, args: ['limit', '2'] };
    expect(sent[0].args).to.deep.equal([[pair], { kind: 'completion' }]);
  });

  it('tries the next route when the SDK lacks a method', async () => {
    const { binder, sent } = await bound('members: {Channel.detach: [{call: newer}, {call: older}]}', missing('newer'));
    expect(binder.call(member('detach'), {}).kind).to.equal('value');
    expect(sent.map(({ name }) => name)).to.deep.equal(['newer', 'older']);
  });

  it('never drops an argument that no route takes', async () => {
    const { binder, sent } = await bound('members: {Channel.publish: {args: [message]}}', {
      kind: 'value',
      value: true,
    });
    const outcome = binder.call(member('publish'), { message: 'm', params: 'p' });
    expect(outcome.lack).to.deep.equal({ type: 'RealtimeChannel', member: 'publish', parameter: 'params' });
    expect(sent.map(({ kind }) => kind)).to.deep.equal(['has']);
  });

  it('fails a lacking option by its name in the spec, unless it is optional', async () => {
    const { binder } = await bound(
      'optional: {ClientOptions.agent*: no need}',
      missing('echo_messages'),
      missing('agents'),
    );
    expect(binder.construct('ClientOptions', { echoMessages: false }).lack).to.deep.equal({
      type: 'ClientOptions',
      member: 'echoMessages',
    });
    expect(binder.construct('ClientOptions', { agents: 1 }).kind).to.equal('unsupported');
  });

  it('converts units and negation both ways', async () => {
    const table = 'members: {ClientOptions.httpOpenTimeout: {unit: seconds}, ClientOptions.tls: {get: plain, as: not}}';
    const { binder, sent } = await bound(table, { kind: 'value', value: 1.001 });
    const option = (name: string) => ({ target: { ...target, types: ['ClientOptions'] }, type: 'ClientOptions', name });
    expect(binder.get(option('httpOpenTimeout')).value).to.deep.equal({ kind: 'duration', ms: 1001 });
    binder.set(option('tls'), true);
    expect(sent[1]).to.include({ kind: 'set', name: 'plain', value: false });
  });

  for (const [text, message] of [
    ['members:\n  Auth.authorize: { cal: x }', /b\.yaml:10: members\.Auth\.authorize: .*"cal"/],
    ['members:\n  authorize: x', /b\.yaml:10: .*must be Type\.member/],
    ['members:\n  A.b:\n    args: [{ name: x }]', /b\.yaml:11: .*exactly one of from/],
    ['members: [', /b\.yaml:9: /],
  ] as const) {
    it(`refuses ${JSON.stringify(text)}, with its line`, async () => {
      expect(await read(text).catch((error) => error.message)).to.match(message);
    });
  }
});
