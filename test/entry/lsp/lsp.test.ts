import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { createMessageConnection, type MessageConnection } from 'vscode-jsonrpc/node';
import type {
  CompletionItem,
  Diagnostic,
  Hover,
  InitializeResult,
  PublishDiagnosticsParams,
} from 'vscode-languageserver';
import { cliArgs, project, uts } from '../../support/cli.js';

const features = `# Features

- \`(KET1)\` A kettle boils <water>.
  - \`(KET1a)\` It then switches off.
- \`(KET2)\` This clause has been replaced by \`KET1\`.

## Interface Definition

    class RestClient:
      boil(litres: Number) => io Bool // KET1
`;
const spec = (code: string, name = 'boils') =>
  `## Boils\n\n**Test ID**: \`rest/unit/KET1/${name}-0\`\n\n\`\`\`pseudo\nclient = Rest(options: ClientOptions(key: "a.b:c"))\n${code}\n\`\`\`\n`;
const sound = 'ASSERT AWAIT client.boil(1)';

describe('uts lsp', function () {
  this.timeout(180_000);
  const cwd = project({
    'specifications/features.md': features,
    'uts/rest/unit/saved file.md': spec(sound),
    'uts/rest/unit/old.md': spec('ASSERT client.colour == "red"', 'old'),
    'uts/rest/unit/helpers/steps.md': '```pseudo\nFUNCTION fill():\n  RETURN 1\n```\n',
  });
  const uriOf = (name: string) => pathToFileURL(join(cwd, name)).href;
  const saved = uriOf('uts/rest/unit/saved file.md');
  const events = new EventEmitter();
  const versions = new Map<string, number>();
  let server: ChildProcessWithoutNullStreams;
  let client: MessageConnection;

  async function type(uri: string, text: string): Promise<number> {
    const version = (versions.get(uri) ?? 0) + 1;
    versions.set(uri, version);
    await (version === 1
      ? client.sendNotification('textDocument/didOpen', {
          textDocument: { uri, languageId: 'markdown', version, text },
        })
      : client.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    return version;
  }

  async function diagnose(uri: string, text: string): Promise<Diagnostic[]> {
    const published = on(events, uri) as AsyncIterable<[PublishDiagnosticsParams]>;
    const wanted = await type(uri, text);
    for await (const [{ version, diagnostics }] of published) if (version === wanted) return diagnostics;
    throw new Error('The server published nothing.');
  }

  /** Asks about the place of the ‸. */
  async function ask<T>(method: string, text: string): Promise<T> {
    const lines = text.slice(0, text.indexOf('‸')).split('\n');
    await type(saved, text.replace('‸', ''));
    const position = { line: lines.length - 1, character: lines.at(-1)!.length };
    return client.sendRequest<T>(`textDocument/${method}`, { textDocument: { uri: saved }, position });
  }
  const offers = async (text: string) => (await ask<CompletionItem[]>('completion', text)).map(({ label }) => label);
  const hoverText = async (text: string) =>
    ((await ask<Hover | null>('hover', text))?.contents as { value: string })?.value;

  before(async () => {
    server = spawn(process.execPath, [...cliArgs, 'lsp', '--stdio'], { cwd: project() });
    client = createMessageConnection(server.stdout, server.stdin);
    client.onNotification(
      'textDocument/publishDiagnostics',
      (params: PublishDiagnosticsParams) => void events.emit(params.uri, params),
    );
    client.onNotification(
      'window/showMessage',
      ({ message }: { message: string }) => void events.emit('message', message),
    );
    client.listen();
    const { capabilities } = await client.sendRequest<InitializeResult>('initialize', {
      processId: null,
      rootUri: uriOf('.'),
      capabilities: {},
    });
    expect(capabilities.hoverProvider).to.equal(true);
    await client.sendNotification('initialized', {});
  });
  after(() => {
    client.dispose();
    server.kill();
  });

  it('marks a fault in unsaved text, and clears it when it is mended', async () => {
    const [found, ...others] = await diagnose(saved, spec('ASSERT AWAIT client.boill(1)').replaceAll('\n', '\r\n'));
    expect(found).to.deep.include({
      code: 'unknown-member',
      severity: 1,
      range: { start: { line: 6, character: 13 }, end: { line: 6, character: 25 } },
    });
    expect(found!.message).to.contain('Did you mean boil?');
    expect(others).to.deep.equal([]);
    expect(await diagnose(saved, spec(sound))).to.deep.equal([]);
  });

  it("checks a file that was never saved, against the other files' Test IDs", async () => {
    const found = await diagnose(uriOf('uts/rest/unit/new/draft.md'), spec(sound));
    expect(found.map(({ code }) => code)).to.deep.equal(['duplicate-test-id']);
  });

  it('leaves other Markdown alone', async () => {
    expect(await diagnose(uriOf('NOTES.md'), '[gone](./gone.md)')).to.deep.equal([]);
  });

  it("marks the line of an unsaved helper that stops an open spec's test", async () => {
    expect(await diagnose(saved, spec('ASSERT AWAIT client.boil(fill())'))).to.deep.equal([]);
    const found = await diagnose(
      uriOf('uts/rest/unit/helpers/steps.md'),
      '```pseudo\nFUNCTION fill():\n  fill it up\n```\n',
    );
    expect(found.map(({ code, range }) => [code, range.start.line])).to.deep.equal([['syntax', 2]]);
  });

  it('shows a clause, or a member with its clause, on hover', async () => {
    expect(await hoverText(spec(sound).replace('KET1', 'KE‸T1')))
      .to.contain('A kettle boils')
      .and.contain('It then switches off.');
    expect(await hoverText(spec(sound.replace('boil', 'bo‸il'))))
      .to.contain('boil(litres: Number) => io Bool')
      .and.contain('A kettle boils');
    expect(await hoverText(spec(sound.replace('ASSERT', 'AS‸SERT')))).to.equal(undefined);
  });

  for (const [code, member] of [
    ['client.‸', 'boil'],
    ['channel = client.channels.get("a")\nIF channel.presence.‸', 'history'],
    ['LOG(max(1, client.auth.cli‸', 'clientId'],
    ['mock = MockHttpClient(onRequest: (req) => {\n  req.‸\n})', 'respond_with'],
    ['ASSERT state == ChannelState.‸', 'ATTACHED'],
    ['options = ClientOptions(\n  ‸\n  key: "a"\n)', 'autoConnect'],
  ] as const)
    it(`completes ${JSON.stringify(code)}`, async () => {
      const labels = (await offers(spec(code))).map((label) => label.toLowerCase());
      expect(labels).to.include(member.toLowerCase()).and.not.include('ket1');
    });

  it('completes the clauses that still hold, in prose and in comments', async () => {
    expect(await offers(`| KE‸ |\n\n${spec(sound)}`)).to.deep.equal(['KET1', 'KET1a']);
    expect(await offers(spec(`${sound} # KET1‸`))).to.deep.equal(['KET1', 'KET1a']);
  });

  it('shows what the baseline lists as hints, and says when the config is wrong', async () => {
    const old = uriOf('uts/rest/unit/old.md');
    const text = spec('ASSERT client.colour == "red"\nASSERT client.size == 2', 'old');
    writeFileSync(join(cwd, 'uts.config.json'), '{"lint": {"baseline": "known.json"}}');
    const complaint = once(events, 'message');
    expect((await diagnose(old, text)).map(({ severity }) => severity)).to.deep.equal([1, 1]);
    expect((await complaint)[0]).to.contain('known.json does not exist');
    await uts(['lint', 'uts', '--update-baseline'], { cwd });
    const found = await diagnose(old, text);
    expect(found.map(({ range, severity }) => [range.start.line, severity])).to.have.deep.members([
      [6, 4],
      [7, 1],
    ]);
  });

  it('clears a closed file, and exits 0 when asked to', async () => {
    const uri = uriOf('uts/rest/unit/old.md');
    const published = on(events, uri) as AsyncIterable<[PublishDiagnosticsParams]>;
    await client.sendNotification('textDocument/didClose', { textDocument: { uri } });
    for await (const [{ diagnostics }] of published) if (diagnostics.length === 0) break;
    await client.sendRequest('shutdown');
    const exit = once(server, 'exit');
    await client.sendNotification('exit');
    expect((await exit)[0]).to.equal(0);
  });
});
