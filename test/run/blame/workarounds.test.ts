import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { deviationsIn } from '../../../runner/results/deviations/read-deviations.js';
import { uts } from '../../support/cli.js';
import { moduleUrl, runSpecs, spec } from '../../support/runs.js';

/** ably-js without `echoMessages`, which keeps `Connection.id` as `id` only for a workaround, and ignores refusals. */
const poorAdapter = `
import real from '${moduleUrl('adapters/ably-js/index')}';
export default {
  name: 'poor',
  prepare: real.prepare,
  async load(prepared, options) {
    const sdk = await real.load(prepared, options);
    return {
      lacks: sdk.lacks,
      close: () => sdk.close(),
      open(host, options) {
        const session = sdk.open(host, options);
        const { construct, get, deliver } = session;
        const missing = (type, member) => ({ kind: 'missing', reason: 'no ' + member, lack: { type, member } });
        session.construct = (type, fields) =>
          JSON.stringify(fields).includes('echoMessages') ? missing('ClientOptions', 'echoMessages') : construct.call(session, type, fields);
        session.get = (member) => {
          if (member.type !== 'Connection' || member.name !== 'id') return get.call(session, member);
          if (options.substitutes?.['Connection.id'] !== 'own.id') return missing('Connection', 'id');
          host.substituted('Connection.id');
          return get.call(session, member);
        };
        session.deliver = (event) => event.fault === 'refused' || deliver.call(session, event);
        return session;
      },
    };
  },
};`;

const client = (
  options = '',
  answer = 'respond_with_success(ProtocolMessage(action: CONNECTED, connectionId: "c", connectionDetails: ConnectionDetails(connectionKey: "k")))',
) =>
  `install_mock(MockWebSocket(onConnectionAttempt: (conn) => conn.${answer}))
client = Realtime(options: ClientOptions(key: "app.key:secret", clientId: "ann", fallbackHosts: [], autoConnect: false${options}))\n`;
const connect = 'client.connect()\nAWAIT_STATE client.connection.state == ConnectionState.connected\n';
const noEcho = client(', echoMessages: false');
const isAnn = 'ASSERT client.auth.clientId == "ann"';
const refused = `${client('', 'respond_with_refused()')}client.connect()
AWAIT_STATE client.connection.state == ConnectionState.disconnected WITH timeout: 1s\n${isAnn}`;
const subscribed = `${client()}client.channels.get("a").subscribe((message) => null)\n`;

const tests = {
  'RSA7/blocked-0': noEcho + isAnn,
  'RSA7/blocked-1': noEcho + isAnn,
  'RTC1a/own-0': noEcho + isAnn,
  'RSA8/dropped-0': noEcho + isAnn,
  'RSA9/still-fails-0': noEcho + isAnn.replace('ann', 'bob'),
  'RTC1a/own-1': noEcho + isAnn,
  'RSA10/checks-it-0': `${noEcho}ASSERT client.auth.clientId != "echoMessages"`,
  'RSA10/unneeded-0': client() + isAnn,
  'RSA10/has-it-0': client() + isAnn.replace('"ann"', 'null'),
  'RTN15/read-0': `${client()}${connect}ASSERT client.connection.id == "c"`,
  'RTN8b/own-2': `${client()}${connect}ASSERT client.connection.id == "c"`,
  'RTN25/dns-0': refused,
  'RTN14d/own-3': refused,
  'RTN26/listed-0': refused,
  'RTN27/own-4': refused,
  'RTL7a/unneeded-1': subscribed + connect + isAnn,
  'RTL7b/never-connects-0': `${subscribed}ASSERT client.connection.id IS null`,
};
const id = (name: string) => `realtime/unit/${Object.keys(tests).find((each) => each.endsWith(`/${name}`))}`;
const workaround = (name: string, change: string, ...names: string[]) =>
  `### ${name}\n\n- **SDK:** poor\n- **Spec point:** XY1\n- **Reason:** It must.\n- **Workaround:** ${change}
${names.map((each) => `- \`${id(each)}\` is adapted\n`).join('')}\n`;
const stuck = 'AWAIT_STATE client.connection.state == ConnectionState.disconnected WITH timeout: 1s';
const head = '<!-- uts-deviations: 2 -->\n\n## Adapted Tests\n\n';
const file = [
  head,
  workaround(
    'no-echo',
    'drop `ClientOptions.echoMessages`',
    'dropped-0',
    'still-fails-0',
    'own-1',
    'checks-it-0',
    'unneeded-0',
  ),
  workaround('no-identity', 'drop `ClientOptions.clientId`', 'has-it-0'),
  workaround('own-id', 'read `Connection.id` from `own.id`', 'read-0', 'own-2'),
  workaround('dns', 'give a DNS error instead of a refusal', 'dns-0', 'own-3'),
  workaround('early', 'connect before `subscribe`', 'unneeded-1', 'never-connects-0'),
  '## Failing Tests\n\n### Deaf\n\n- **Spec point:** RTN14d, RTN27\n',
  ...['listed-0', 'own-4'].map((name) => `- \`${id(name)}\` is blocked at \`${stuck}\`\n`),
].join('');

describe('blame and workarounds', () => {
  const flags = ['--adapter', './poor.mjs', '--deviations', 'known.md', '--jobs', '1'];
  let run: Awaited<ReturnType<typeof runSpecs>>;
  const result = (name: string) => run.results.tests.find((test) => test.id === id(name))!;
  const read = (name: string) => readFileSync(join(run.cwd, name), 'utf8');
  before(async () => {
    const specs = spec(
      Object.fromEntries(Object.entries(tests).map(([name, code]) => [`realtime/unit/${name}`, code])),
    );
    run = await runSpecs({ 'specs/a.md': specs, 'poor.mjs': poorAdapter, 'known.md': file }, flags);
  });

  it('charges a missing option to its own clause, and a listed blocker to its entry', () => {
    expect(result('blocked-0').blockedBy!.specPoints).to.include('RTC1a');
    expect(result('listed-0')).to.deep.include({
      status: 'deviation',
      blockedBy: { cause: 'Deaf', specPoints: ['RTN14d', 'RTN27'] },
    });
  });

  it('leaves a test of the missing feature a plain failure', () => {
    for (const name of ['own-0', 'own-1', 'own-2', 'own-3', 'own-4']) {
      expect(result(name), name).to.not.have.any.keys('blockedBy', 'adapted');
      expect(result(name).status, name).to.be.oneOf(['fail', 'deviation']);
    }
  });

  it('gets other tests past the fault, with their checks', () => {
    expect(result('dropped-0')).to.deep.include({ status: 'pass', adapted: ['no-echo'] });
    expect(result('read-0')).to.deep.include({ status: 'pass', adapted: ['own-id'] });
    expect(result('dns-0')).to.deep.include({ status: 'pass', adapted: ['dns'] });
    expect(result('still-fails-0')).to.deep.include({ status: 'fail', adapted: ['no-echo'] });
  });

  it('makes no pass of a check that is about the change, or of dropping what the SDK has', () => {
    for (const name of ['checks-it-0', 'has-it-0', 'never-connects-0']) {
      expect(result(name), name).to.include({ status: 'fail' }).and.have.property('staleWorkarounds');
      expect(result(name), name).to.not.have.property('adapted');
    }
  });

  it('calls a test that does without its workaround fixed', () => {
    expect([result('unneeded-0').status, result('unneeded-1').status]).to.deep.equal(['fixed', 'fixed']);
  });

  it('shows blocked and adapted tests apart, and each cause once', async () => {
    const { points, sdks } = JSON.parse(read('uts-results/coverage.json'));
    const cell = (point: string) => Object.values(points.find((each: { id: string }) => each.id === point).sdks)[0];
    expect(cell('RSA7')).to.deep.equal({ status: 'blocked', passed: 0, blocked: 2 });
    expect(cell('RSA8')).to.deep.equal({ status: 'adapted', passed: 0, adapted: 1 });
    expect(cell('RTC1a')).to.include({ status: 'fail', blocks: 3 });
    expect(sdks[0].standings).to.include({ pass: 0, adapted: 3 });
    expect(read(`uts-results/badges/${sdks[0].id}.svg`)).to.include('0/17 pass, 3 adapted');
    expect(run.stdout).to.include('3 by The SDK lacks ClientOptions.echoMessages');
    const { stdout } = await uts(['coverage', 'specs', '--results', 'uts-results'], { cwd: run.cwd });
    expect(stdout)
      .to.match(/3 adapted/)
      .and.match(/echoMessages .* blocks 3 tests/);
  });

  it('has an update remove the listings that do not apply', async () => {
    expect((await runSpecs(run.cwd, [...flags, '--update-deviations'])).code).to.equal(0);
    expect(read('known.md').match(/[\w-]+(?=` is adapted)/g)).to.deep.equal([
      'dropped-0',
      'still-fails-0',
      'read-0',
      'dns-0',
    ]);
  });

  for (const [change, message] of [
    ['drop `Message.extras`', 'no set of options'],
    ['read `ChannelStateChange.event` from `current`', 'no form of event'],
    ['drop `ClientOptions.echoMesages`', 'Did you mean echoMessages?'],
  ] as const) {
    it(`refuses to ${change}`, async () => {
      writeFileSync(join(run.cwd, 'known.md'), head + workaround('w', change, 'dns-0'));
      const { code, stderr } = await uts(['run', 'specs', ...flags], { cwd: run.cwd });
      expect(stderr).to.include('known.md:10: ').and.include(message);
      expect(code).to.equal(2);
    });
  }

  const valid = workaround('w', 'drop `A.b`', 'dns-0');
  const faults: [string, string, RegExp][] = [
    ['no reason', valid.replace(/.*Reason.*\n/, ''), /needs a line "- \*\*Reason/],
    ['no SDK', valid.replace(/.*SDK.*\n/, ''), /needs a line "- \*\*SDK/],
    ['no clause', valid.replace('XY1', 'none'), /needs a line "- \*\*Spec point/],
    ['an edit of a check', valid.replace('drop `A.b`', 'drop `ASSERT a == 1`'), /one of these forms/],
    ['two changes', valid.replace('- **W', '- **Workaround:** drop `A.c`\n- **W'), /has one "Workaround"/],
    ['the name of another', valid + valid, /another workaround has this heading/],
    ['another section', `## Failing Tests\n\n${valid}`, /under "## Adapted Tests"/],
  ];
  for (const [what, text, message] of faults) {
    it(`refuses a workaround with ${what}`, () => expect(() => deviationsIn(head + text, 'd.md')).to.throw(message));
  }
});
