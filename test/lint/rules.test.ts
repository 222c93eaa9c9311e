import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { rules } from '../../runner/lint/lint.js';
import type { Finding } from '../../runner/lint/types.js';
import { relativeName } from '../../runner/spec/sources/checkout.js';
import { markdownFiles } from '../../runner/spec/sources/markdown-files.js';
import { packageRoot } from '../../runner/support/package.js';
import { uts } from '../support/cli.js';
import { upstream } from '../../scripts/upstream.js';

async function lint(...args: string[]) {
  const { stdout, stderr, code } = await uts(['lint', '--format', 'json', ...args]);
  expect(code, stderr).to.be.oneOf([0, 1]);
  return JSON.parse(stdout) as Finding[];
}

describe('the lint rules', function () {
  this.timeout(300_000);
  const root = join(packageRoot, 'fixtures/lint');
  // A comment `finds: RULE, RULE` marks each faulty line of the fixtures.
  const marked = markdownFiles(root).flatMap((path) =>
    readFileSync(path, 'utf8')
      .split('\n')
      .flatMap((text, index) => {
        const [, below, names] = /(next line )?finds: ([\w-]+(?:, [\w-]+)*)/.exec(text) ?? [];
        const place = `${relativeName(root, path)}:${index + (below ? 2 : 1)}`;
        return names?.split(', ').map((rule) => `${place} ${rule}`) ?? [];
      }),
  );

  it('find each marked line of the fixtures, and nothing else', async () => {
    const found = (await lint(root)).map(({ file, line, rule }) => `${file}:${line} ${rule}`);
    expect(found.sort()).to.deep.equal(marked.toSorted());
  });

  it('each have a fixture, except stale-erratum, and a row in the manual', () => {
    const manual = readFileSync(join(packageRoot, 'docs/reference/lint.md'), 'utf8');
    const unmarked = rules.filter(({ name }) => !marked.some((mark) => mark.endsWith(` ${name}`)));
    expect(unmarked.map(({ name }) => name)).to.deep.equal(['stale-erratum']);
    for (const { name, severity } of rules) expect(manual).to.contain(`| \`${name}\` | ${severity} |`);
  });

  it('find nothing in the bundled specs', async () => {
    expect(await lint()).to.deep.equal([]);
  });

  (existsSync(upstream) ? describe : describe.skip)('on the upstream specs in UTS_UPSTREAM', () => {
    let findings: Finding[];
    before(async () => (findings = await lint(upstream)));

    const knownFaults = {
      'rest/unit/RSC15a/fallback-random-order-0': 'mock-contract',
      'realtime/unit/RTN13d/ping-deferred-disconnected-1': 'mock-contract',
      'rest/unit/REC1a/default-primary-domain-0': 'time-reply',
      'rest/unit/RSL1a/publish-name-and-data-0': 'json-body',
      'realtime/unit/RTL32d/ack-returns-result-0': 'message-shape',
      'rest/unit/TP3/presence-to-json-2': 'enum-as-word',
      'rest/unit/RSP4/history-pagination-1': 'enum-number',
      'rest/unit/RSA4b1/preemptive-renewal-0': 'optional-behaviour',
      'rest/unit/RSP5/decode-cipher-channel-7': 'bad-literal',
      'rest/unit/RSL4/encoding-fixtures-ably-common-0': 'missing-fixture',
      'rest/unit/RSA4b/renewal-msgpack-response-4': 'time-has-no-auth',
      'realtime/unit/RTN14b/token-error-with-renewal-0': 'key-means-basic-auth',
      'rest/unit/RSA10i/authorize-preserves-key-0': 'no-check',
      'realtime/unit/RTL6c4/fails-conn-suspended-0': 'unknown-option',
      'realtime/unit/RTS4a/release-detaches-attached-2': 'missing-mock',
      'realtime/proxy/RTN19a/unacked-resent-on-resume-0': 'proxy-log',
      'rest/integration/RSL2b1/history-direction-forwards-0': 'misfiled-test',
      'rest/unit/TK1/token-params-attributes-0': 'unknown-spec-point',
      'rest/unit/RSC17/client-id-matches-auth-1': 'duplicate-test',
      'realtime/unit/RTC12/constructor-string-detection-0': 'dead-link',
      'realtime/unit/RTL4j/attach-resume-flag-0': 'retired-spec-point',
      'rest/unit/TI1/errorinfo-attributes-0': 'misfiled-test',
      'rest/unit/RSL1a/publish-message-array-1': 'object-on-wire',
      'rest/unit/RSL6b/unrecognized-encoding-preserved-0': 'bad-literal',
      'rest/unit/RSA4a2/expired-token-no-renewal-0': 'optional-behaviour',
      'realtime/unit/RTP15c/enterclient-no-side-effects-0': 'refused-setup',
      'realtime/integration/RTN4b/successful-connection-0': 'auto-connect',
      'realtime/unit/RTP5f/suspended-maintains-presence-map-0': 'unreachable-state',
      'rest/integration/RSC24/restricted-key-channel-failure-1': 'presence-after-close',
      'rest/integration/RSH7a/subscribe-unsubscribe-device-0': 'made-up-token',
      'rest/unit/REC3a/default-connectivity-check-url-0': 'wrong-area',
      'objects/unit/RTO23/get-returns-path-object-0': 'uncalled-method',
    };
    for (const [id, rule] of Object.entries(knownFaults))
      it(`find ${rule} in ${id}`, () => {
        expect(findings.filter(({ testId }) => testId === id).map((each) => each.rule)).to.include(rule);
      });

    it('find nothing in a file of sound tests', () => {
      expect(
        findings.filter(({ file, testId }) => testId && file.endsWith('unit/connection/heartbeat_test.md')),
      ).to.deep.equal([]);
    });
  });
});
