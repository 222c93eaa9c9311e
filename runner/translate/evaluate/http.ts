import { addSecret, encodeJson, formatOf, header } from '../../network/index.js';
import type { NodeOf } from '../../spec/index.js';
import { bodyFormats } from '../builtins/body-formats.js';
import { readFixture } from '../builtins/encodings.js';
import { entriesOf } from '../builtins/library/maps.js';
import { toText } from '../values/text.js';
import { remotely } from '../builtins/service.js';
import type { Task } from '../task.js';
import { asNumber, asText } from '../values/expect.js';
import { toPlain } from '../values/plain.js';
import { Dict, HeaderDict, type Value } from '../values/value.js';
import { operand } from './expressions.js';
import type { Scope } from './scope.js';

/** `POST https://…` and the like. An answer of 400 or above ends the test, as its set-up has failed. */
export function* sendRequest(scope: Scope, node: NodeOf<'http'>): Task<Value> {
  const { run } = scope;
  const url = asText(yield* operand(scope, node.url));
  const headers: Record<string, string> = Object.create(null);
  for (const { name, value } of node.headers) {
    // Specs write `Basic {key}` and leave the encoding to the reader. An encoded key has no colon.
    const text = asText(yield* operand(scope, value));
    headers[name.toLowerCase()] = text.replace(/(?<=^Basic ).*:.*/, (key) => Buffer.from(key).toString('base64'));
  }
  for (const [name, value] of node.headerMap ? entriesOf(yield* operand(scope, node.headerMap)) : [])
    headers[name.toLowerCase()] = toText(value);
  const limitMs = node.timeout ? asNumber(yield* operand(scope, node.timeout)) : Infinity;
  const started = run.pacer.now();
  let body = node.body && encodeJson(toPlain(yield* operand(scope, node.body)));
  if (node.bodyFile !== undefined) {
    const fixture = JSON.parse(readFixture(run.options.file, node.bodyFile).toString());
    // ably-common's app file keeps the request's body under this name.
    body = JSON.stringify(fixture?.post_apps ?? fixture);
  }
  // What the service holds is what the SDK gave it.
  if (node.method === 'GET') run.provenance.add('sdk');
  if (body !== undefined) headers['content-type'] ??= 'application/json';
  return yield* remotely(run, `${node.method} ${url}`, async (client, address) => {
    const answer = await client.serviceRequest(address, { method: node.method, url, headers, body });
    if (run.pacer.now() - started > limitMs) throw new Error(`${node.method} ${url} took more than ${limitMs}ms`);
    const text = Buffer.from(answer.body).toString();
    if (answer.status >= 400)
      throw new Error(`${node.method} ${url} was answered ${answer.status}: ${text.slice(0, 300)}`);
    for (const [, secret = ''] of text.matchAll(/"key_?[sS]tr"\s*:\s*"[^":]+:([^"]+)"/g)) addSecret(secret);
    bodyFormats.set(answer.body, formatOf(header(answer.headers, 'content-type')));
    return Dict.of({
      status: answer.status,
      statusCode: answer.status,
      headers: new HeaderDict(Object.entries(answer.headers)),
      body: answer.body,
    });
  });
}
