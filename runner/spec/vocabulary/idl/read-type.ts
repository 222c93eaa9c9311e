import { flatName } from '../notation.js';
import { IdlError, type Tokens } from './tokens.js';

/** A type of the IDL, in the vocabulary's notation. */
export interface IdlType {
  text: string;
  nullable: boolean;
}

export interface IdlParameter extends IdlType {
  name?: string;
  /** The comment on the parameter's own line. */
  comment: string;
}

const spellings = {
  String: 'string str',
  Number: 'int integer number float double long int32 int64',
  Bool: 'bool boolean',
  Bytes: 'binary bytes',
  Json: 'jsonobject json',
  '[Json]': 'jsonarray',
  Any: 'any data object stringifiable',
  Time: 'time date datetime',
  Duration: 'duration',
  Void: 'void',
};
const plain = new Map(
  Object.entries(spellings).flatMap(([text, names]) => names.split(' ').map((name) => [name, text])),
);
const isPlain = (text: string): boolean => Object.hasOwn(spellings, text);

const dictOf = (value = 'Any'): string => (isPlain(value) ? 'Json' : `Dict<${value}>`);
const listOf = (item = 'Any'): string => (item === 'byte' ? 'Bytes' : `[${item}]`);

const containers = new Map<string, (args: string[]) => string>([
  ...['Dict', 'Map', 'Record'].map((name) => [name, (args: string[]) => dictOf(args.at(-1))] as const),
  ...['Iterator', 'Iterable', 'List', 'Array'].map((name) => [name, (args: string[]) => listOf(args[0])] as const),
  ['Partial', (args) => args[0] ?? 'Any'],
]);

/** A choice of this many kinds of value is any value. */
const mostAlternatives = 4;

export function readType(t: Tokens): IdlType {
  const options = [postfixed(t)];
  while (t.take('|')) options.push(postfixed(t));
  const texts = [...new Set(options.map(({ text }) => text))].filter((text) => text !== 'null');
  return {
    text: texts.length > mostAlternatives || texts.length === 0 ? 'Any' : texts.join('|'),
    nullable: options.some(({ text, nullable }) => nullable || text === 'null'),
  };
}

function postfixed(t: Tokens): IdlType {
  let { text, nullable } = primary(t);
  for (;;) {
    if (t.take('?')) nullable = true;
    else if (t.take('[')) {
      t.expect(']');
      [text, nullable] = [listOf(text), false];
    } else if (!t.take('...')) return { text, nullable };
  }
}

function primary(t: Tokens): IdlType {
  const known = (text: string): IdlType => ({ text, nullable: false });
  if (t.take('(')) return bracketed(t);
  if (t.take('{')) return (t.separated('}', () => readParameter(t)), known('Json'));
  if (t.take('[')) {
    const items = t.separated(']', () => {
      const key = readType(t);
      return t.take(':') ? { value: readType(t).text } : { item: key.text };
    });
    const last = items.at(-1);
    return known(last?.value === undefined ? listOf(last?.item) : dictOf(last.value));
  }
  // The members of an unnamed enumeration, `.GET` or `'updated'`, are words.
  if (t.take('.')) return (t.word('a name'), known('String'));
  if (/^["']./.test(t.peek())) return (t.next(), known('String'));
  const name = flatName(t.word('a type'));
  if (!t.take('<')) return known(t.generics.includes(name) ? name : (plain.get(name.toLowerCase()) ?? name));
  const args = t.separated('>', () => readType(t).text);
  return known(containers.get(name)?.(args) ?? `${name}<${args.join(',')}>`);
}

/** After `(`: a function, `(A, B) -> C`, or a type in brackets. */
function bracketed(t: Tokens): IdlType {
  const parameters = t.separated(')', () => readParameter(t));
  if (t.take('->', '=>')) {
    t.take('io');
    // In `(Event) -> listener`, the word is the name of the parameter.
    const named = /^[a-z]/.test(t.peek()) && !plain.has(t.peek());
    if (!named && !['', ')', ','].includes(t.peek())) t.nested(() => readType(t));
    const text = parameters.length > 0 ? `Fn<${parameters.map((each) => each.text).join(',')}>` : 'Fn';
    return { text, nullable: false };
  }
  const [only, other] = parameters;
  if (only && !other) return only;
  if (!only) return t.refuse('"->"');
  throw new IdlError('A list of parameters needs "->" after it.');
}

/** `name: Type`, `name?: Type`, `Type name`, `name Type` or `Type`, perhaps with a default. */
export function readParameter(t: Tokens): IdlParameter {
  let name: string | undefined;
  let optional = false;
  const labelled = t.peek(1) === ':' || (t.peek(1) === '?' && t.peek(2) === ':');
  const unpunctuated = /^[a-z]/.test(t.peek()) && !plain.has(t.peek()) && t.atWord(1) && t.peek(1) !== 'default';
  if (t.atWord() && (labelled || unpunctuated)) {
    name = t.next();
    optional = t.take('?');
    t.take(':');
  }
  const { text, nullable } = readType(t);
  if (name === undefined && t.atWord() && t.peek() !== 'default') {
    name = t.next();
    optional = t.take('?');
  }
  const comment = t.line?.comment ?? '';
  return { name, text, nullable: skipDefault(t) || nullable || optional, comment };
}

/** Takes `default VALUE` or `= VALUE`, and says whether there was one. */
export function skipDefault(t: Tokens): boolean {
  if (!t.take('default', '=')) return false;
  for (let depth = 0; t.peek() !== '' && (depth > 0 || ![',', ')'].includes(t.peek()));) {
    const text = t.next();
    depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
  }
  return true;
}
