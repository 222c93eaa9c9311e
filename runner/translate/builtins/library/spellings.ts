import { HostObject, type Value } from '../../values/value.js';
import type { Builtin, Builtins } from '../table.js';

/** Other spellings of built-ins, from the languages that authors know. */
const spellings: Record<string, string> = {
  parse_json: 'json_parse jsonDecode parseJson parseJSON decode_json from_json PARSE_JSON',
  to_json: 'json_stringify jsonEncode encode_json stringify JSON_ENCODE JSON_STRINGIFY TO_JSON json_serialize',
  msgpack_decode: 'parse_msgpack decode_msgpack msgpackDecode',
  msgpack_encode: 'encode_msgpack msgpackEncode MSGPACK_ENCODE to_msgpack',
  base64_encode: 'base64Encode encode_base64 to_base64 BASE64_ENCODE',
  base64_decode: 'base64Decode decode_base64 from_base64 BASE64_DECODE',
  utf8_encode: 'utf8Encode utf8_bytes to_bytes Uint8Array UTF8_ENCODE',
  utf8_decode: 'utf8Decode bytes_to_string UTF8_DECODE',
  encode_uri_component: 'encodeURIComponent',
  decode_uri_component: 'decodeURIComponent',
  parse_query_string: 'parse_query parse_form parse_query_params',
  length: 'LENGTH LEN',
  str: 'String string to_string toString',
  int: 'parse_int parseInt to_int',
  set: 'Set to_set',
  list: 'to_list',
  abs: 'ABS',
  min: 'MIN',
  max: 'MAX',
  sum: 'SUM',
  now: 'now_ms current_time_ms current_time_millis currentTimeMillis current_timestamp',
  WAIT: 'sleep SLEEP wait delay',
  ADVANCE_TIME: 'advance_time advanceTime',
  FAIL: 'fail',
  LOG: 'print log',
  process_pending_events: 'processPendingEvents flush_async flushAsync',
  load_json: 'load_fixture load_json_fixture',
};

/** The objects of other languages whose members are built-ins here. */
const namespaces: Record<string, Record<string, string>> = {
  JSON: { parse: 'parse_json', decode: 'parse_json', stringify: 'to_json', encode: 'to_json' },
  Math: Object.fromEntries('abs min max floor ceil round pow'.split(' ').map((name) => [name, name])),
  Object: { keys: 'keys', values: 'values', entries: 'entries', fromEntries: 'dict' },
  Date: { now: 'now' },
  Base64: { encode: 'base64_encode', decode: 'base64_decode' },
  Uint8List: { fromList: 'bytes' },
};

class Namespace extends HostObject {
  constructor(
    readonly typeName: string,
    readonly get: (name: string) => Value | undefined,
  ) {
    super();
  }
}

type Find = (name: string) => Builtin | undefined;

const standingFor =
  (find: Find, standard: string): Builtin =>
  (run) =>
    find(standard)?.(run, standard) ?? null;

export const otherSpellings = (find: Find): Builtins =>
  Object.fromEntries(Object.entries(spellings).map(([standard, names]) => [names, standingFor(find, standard)]));

export function namespaceBuiltins(find: Find): Builtins {
  const made = Object.entries(namespaces).map(([type, members]): [string, Builtin] => [
    type,
    (run) =>
      new Namespace(type, (name) =>
        Object.hasOwn(members, name) ? standingFor(find, members[name]!)(run, name) : undefined,
      ),
  ]);
  return { ...Object.fromEntries(made), '<wait>': standingFor(find, 'WAIT') };
}
