import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { upstream } from '../../../scripts/upstream.js';
import { project } from '../../support/cli.js';
import { replaced, sdkCopy, statuses, verdictsIn } from './support.js';

const features = join(upstream, 'specifications/features.md');

const after = (heading, line) => [new RegExp(`^( +)${heading}\\b.*\n`, 'gm'), `$&$1  ${line} // RSC1\n`];
const additions = [
  after('class RestClient', 'double(count: Int) -> Int'),
  after('class RestClient', 'mood: String?'),
  after('class ClientOptions', 'glitter: Bool'),
  after('enum ChannelMode', 'SHIMMER'),
  after('class RestChannel', 'object: RestObject'),
  [
    /^( +)class RestChannel:/gm,
    '$1class RestObject: // RSC1\n$1  get(params: JsonObject?) => io JsonObject // RSC1\n\n$&',
  ],
];

const rest = (options = '') => `client = Rest(options: ClientOptions(key: "a.b:c"${options}))`;
const tests = {
  method: `${rest()}\nASSERT client.double(2) == 4`,
  attribute: `${rest()}\nASSERT client.mood IS null`,
  option: `${rest(', glitter: true')}\nASSERT client.options.glitter == true`,
  value: `${rest()}\nASSERT client.channels.get("a", ChannelOptions(modes: [ChannelMode.SHIMMER])).name == "a"`,
};
const objects = `install_mock(MockHttpClient(onRequest: (req) => req.respond_with(200, {"score": 3})))
${rest()}\nASSERT (AWAIT client.channels.get("a").object.get())["score"] == 3`;

describe('the ably-js adapter, with additions to the IDL', () => {
  let files;
  before(function () {
    if (!existsSync(features)) return this.skip();
    files = { 'specifications/features.md': replaced(readFileSync(features, 'utf8'), additions) };
  });

  it('fails on what the stock SDK lacks, and reaches what it has', async () => {
    const { objects: reached, ...lacked } = await verdictsIn(project(files), { ...tests, objects });
    expect(reached.status, reached.reason).to.equal('pass');
    for (const test of Object.values<{ status; reason }>(lacked)) {
      expect(test.status).to.equal('fail');
      expect(test.reason).to.match(/has no \w+\.(double|mood|glitter|SHIMMER)$/);
    }
  });

  it('passes on a copy that has them', async () => {
    const sdk = sdkCopy([
      [
        '  baseUri(host) {',
        '  double(count) { this.mood = this.options.glitter; return count * 2; }\n  baseUri(host) {',
      ],
      ['"OBJECT_PUBLISH"', '"SHIMMER", "OBJECT_PUBLISH"'],
    ]);
    const found = statuses(await verdictsIn(project(files), tests, '--sdk', sdk));
    expect(Object.values(found)).to.eql(['pass', 'pass', 'pass', 'pass']);
  });
});
