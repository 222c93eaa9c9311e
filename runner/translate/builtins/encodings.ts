import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { decodeWire, encodeJson, encodeMsgpack, type Format } from '../../network/index.js';
import { missingFixtureReason } from '../../results/index.js';
import type { SpecFile } from '../../spec/index.js';
import { fail, specError, Stop } from '../stop.js';
import { asBytes, asText, asUtf8, wrongKind } from '../values/expect.js';
import { format } from '../values/format.js';
import { fromPlain, toPlain } from '../values/plain.js';
import { type Dict, TextDict, type Value } from '../values/value.js';
import { fn, ofBytes, pure, type Builtins } from './table.js';
import { bodyFormats } from './body-formats.js';
import { present } from './spelled-out.js';

function decoded(value: Value, as: Format): Value {
  const bytes = asBytes(value);
  try {
    return fromPlain(decodeWire(bytes, as));
  } catch {
    throw fail(`${format(value)} is not ${as === 'json' ? 'JSON' : 'MessagePack'}`);
  }
}

function parseJson(value: Value): Value {
  return decoded(value, (value instanceof Uint8Array && bodyFormats.get(value)) || 'json');
}

export function queryFields(query: URLSearchParams): Dict {
  return new TextDict(new Map(query));
}

function fromBase64(value: Value): Value {
  const text = asText(value);
  if (!/^[\w+/-]*={0,2}$/.test(text) || text.replace(/=+$/, '').length % 4 === 1) throw wrongKind(value, 'base64');
  return Buffer.from(text, 'base64');
}

function fromUtf8(value: Value): Value {
  if (typeof value === 'string') throw fail(`found the text ${format(value)} where bytes are needed`);
  return asUtf8(value);
}

function fromUriComponent(value: Value): Value {
  const text = asText(value);
  try {
    return decodeURIComponent(text);
  } catch {
    throw wrongKind(value, 'percent-encoded text');
  }
}

/** The real path of a JSON file in a checkout. Links are followed first, so that none leads out of it. */
function jsonInside(root: string, path: string): string | undefined {
  try {
    const file = realpathSync(path);
    const way = relative(realpathSync(root), file);
    const visible = way.split(sep).every((part) => !part.startsWith('.')) && !isAbsolute(way);
    return visible && file.endsWith('.json') && statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Where a checkout keeps a fixture, if it has it. */
function findFixture(root: string, path: string): string | undefined {
  return ['', 'submodules', 'submodules/ably-common/test-resources', 'specs']
    .map((folder) => jsonInside(root, join(root, folder, path)))
    .find(Boolean);
}

/** A fixture file of the spec's checkout, or one of ably-common's from any checkout in the run. */
export function readFixture({ root, fixtures }: SpecFile, path: string): Buffer {
  const own = findFixture(root, path);
  if (own) return readFileSync(own);
  const name = /^ably-common\/(test-resources\/[\w-]+\.json)$/.exec(path)?.[1];
  if (name && !fixtures) throw new Stop('unsupported', missingFixtureReason(path));
  const shared = name && fixtures && jsonInside(fixtures.root, join(fixtures.ablyCommon, name));
  if (shared) return readFileSync(shared);
  throw specError(`the spec's checkout has no JSON fixture ${path}`);
}

export const encodingBuiltins: Builtins = {
  'parse_json JSON_PARSE JSON_DECODE json_decode fromJson': pure(parseJson),
  'to_json toJson json_encode encode_recovery_key': fn('value', (run, value) =>
    encodeJson(toPlain(present(run, value, run.provenance.current))),
  ),
  'msgpack_decode MSGPACK_DECODE msgpack_deserialize': ofBytes((value) => decoded(value, 'msgpack')),
  'msgpack_encode msgpack_serialize': pure((value) => encodeMsgpack(toPlain(value))),
  'bytes byte_array utf8_encode encode_utf8': pure((value) => Buffer.from(asBytes(value))),
  'utf8_decode decode_utf8': ofBytes(fromUtf8),
  'base64 base64_encode': ofBytes((value) => asBytes(value).toString('base64')),
  base64url_encode: ofBytes((value) => asBytes(value).toString('base64url')),
  'base64_decode base64url_decode': pure(fromBase64),
  encode_uri_component: pure((value) => encodeURIComponent(asText(value))),
  decode_uri_component: pure(fromUriComponent),
  'parse_form_urlencoded parse_query_string': pure((value) =>
    queryFields(new URLSearchParams(asBytes(value).toString())),
  ),
  'load_json load_fixtures': fn('path', (run, path) => decoded(readFixture(run.options.file, asText(path)), 'json')),
};
