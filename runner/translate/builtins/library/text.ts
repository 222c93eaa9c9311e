import { specError } from '../../stop.js';
import { asBytes, asNumber, asSought, asStart, asText, asUtf8, withinLimit } from '../../values/expect.js';
import type { Method, Shape } from '../../values/native.js';
import { toText } from '../../values/text.js';
import { type In, spelled } from './each.js';

type Text = In<string>;

function padded(self: string, width: number, fill: string, atStart: boolean): string {
  return atStart ? self.padStart(withinLimit(width), fill) : self.padEnd(withinLimit(width), fill);
}

function replacedAll(self: string, part: string, by: string): string {
  const pieces = self.split(part);
  withinLimit(self.length + pieces.length * by.length);
  return pieces.join(by);
}

export const textMembers: Required<Pick<Shape<Text>, 'get' | 'call'>> = {
  get: spelled<(text: Text) => boolean | number>({
    size: ({ self }) => self.length,
    'isEmpty is_empty': ({ self }) => self === '',
    'isNotEmpty is_not_empty': ({ self }) => self !== '',
  }),
  call: spelled<Method<Text>>({
    'lower lowercase toLower to_lower to_lowercase to_lower_case downcase': ['', ({ self }) => self.toLowerCase()],
    'upper uppercase toUpper to_upper to_uppercase to_upper_case upcase': ['', ({ self }) => self.toUpperCase()],
    'trim strip': ['', ({ self }) => self.trim()],
    'startswith starts_with hasPrefix': ['prefix', ({ self }, prefix) => self.startsWith(asSought(prefix))],
    'endswith ends_with hasSuffix': ['suffix', ({ self }, suffix) => self.endsWith(asSought(suffix))],
    'removePrefix remove_prefix removeprefix strip_prefix': [
      'prefix',
      ({ self }, prefix) => (self.startsWith(asText(prefix)) ? self.slice(asText(prefix).length) : self),
    ],
    index_of: ['part', ({ self }, part) => self.indexOf(asText(part))],
    'lastIndexOf last_index_of': ['part', ({ self }, part) => self.lastIndexOf(asText(part))],
    slice: ['start end', ({ self }, start, end) => self.slice(asStart(start, self), asNumber(end ?? self.length))],
    charAt: ['index', ({ self }, index) => self.charAt(asNumber(index))],
    count: ['part', ({ self }, part) => self.split(asText(part)).length - 1],
    repeat: ['count', ({ self }, count) => (withinLimit(self.length * asNumber(count)), self.repeat(asNumber(count)))],
    'padStart padLeft pad_start pad_left': [
      'width fill',
      ({ self }, width, fill) => padded(self, asNumber(width), asText(fill ?? ' '), true),
    ],
    'padEnd padRight pad_end pad_right': [
      'width fill',
      ({ self }, width, fill) => padded(self, asNumber(width), asText(fill ?? ' '), false),
    ],
    'replaceAll replace_all': ['part by', ({ self }, part, by) => replacedAll(self, asText(part), asText(by))],
    'replaceFirst replace_first': ['part by', ({ self }, part, by) => self.replace(asText(part), () => asText(by))],
    replace: [
      'part by',
      ({ self }, part, by) => {
        // JavaScript replaces the first, and Python all.
        if (self.split(asText(part)).length > 2)
          throw specError('the text has that part more than once, so write replaceAll or replaceFirst');
        return replacedAll(self, asText(part), asText(by));
      },
    ],
    'encode toBytes to_bytes getBytes': [
      'encoding',
      ({ self }, encoding) => (requireUtf8(encoding), Buffer.from(self)),
    ],
  }),
};

function requireUtf8(encoding: unknown): void {
  if (encoding !== null && !/^utf-?8$/i.test(String(encoding))) throw specError('the only encoding of text is UTF-8');
}

export const bytesMembers: Required<Pick<Shape<In<Uint8Array>>, 'get' | 'call'>> = {
  get: spelled<(bytes: In<Uint8Array>) => boolean | number>({
    'size byteLength lengthInBytes': ({ self }) => self.length,
    'isEmpty is_empty': ({ self }) => self.length === 0,
    'isNotEmpty is_not_empty': ({ self }) => self.length > 0,
  }),
  call: spelled<Method<In<Uint8Array>>>({
    'slice sublist subarray': [
      'start end',
      ({ self }, start, end) => Buffer.from(self.subarray(asStart(start, self), asNumber(end ?? self.length))),
    ],
    'toList to_list': ['', ({ self }) => [...self]],
    decode: ['encoding', ({ self }, encoding) => (requireUtf8(encoding), asUtf8(self))],
    hex: ['', ({ self }) => asBytes(self).toString('hex')],
  }),
};

/** A time and a duration are both milliseconds. */
export const numberMembers: Required<Pick<Shape<In<number>>, 'get' | 'call'>> = {
  get: spelled<(number: In<number>) => number>({
    'inMilliseconds milliseconds_since_epoch': ({ self }) => self,
    inSeconds: ({ self }) => Math.trunc(self / 1000),
  }),
  call: spelled<Method<In<number>>>({
    'toString to_string': ['', ({ self }) => toText(self)],
    'getTime toMillis toEpochMilli toDouble toUtc': ['', ({ self }) => self],
    toInt: ['', ({ self }) => Math.trunc(self)],
    abs: ['', ({ self }) => Math.abs(self)],
    floor: ['', ({ self }) => Math.floor(self)],
    ceil: ['', ({ self }) => Math.ceil(self)],
    round: ['', ({ self }) => Math.round(self)],
    add: ['duration', ({ self }, duration) => self + asNumber(duration)],
    'subtract difference': ['other', ({ self }, other) => self - asNumber(other)],
    isAfter: ['other', ({ self }, other) => self > asNumber(other)],
    isBefore: ['other', ({ self }, other) => self < asNumber(other)],
    'toISOString toIso8601String': ['', ({ self }) => new Date(self).toISOString()],
  }),
};
