import type { DeclaredMember } from '../declarations.js';
import { type IdlParameter, readParameter, readType, skipDefault } from './read-type.js';
import { clausesOf, type IdlLine, Tokens } from './tokens.js';

export type ReadMember =
  | { kind: 'embeds'; type: string }
  | { kind: 'constructor'; names: string[] }
  | { kind: 'member'; name: string; member: DeclaredMember };

const saysOptional = /\(optional\b|(?:^|[,;]) *(?:optional|internal) *(?:$|[,;])|only offered by some/i;

/** What an unnamed parameter is called, where the last word of its type is not the name. */
const namesByType = new Map(
  Object.entries({
    String: 'name',
    Any: 'data',
    Fn: 'listener',
    TokenParams: 'tokenParams',
    AuthOptions: 'authOptions',
    DeviceDetails: 'device',
    CipherParamOptions: 'params',
    TokenRevocationTargetSpecifier: 'target',
  }),
);

/** A first parameter with such a name may be spelled out, as in `list(limit: 1)`. */
const gatherers = ['params', 'options', 'tokenParams'];

function nameFor(type: string): string {
  const [, list, base = ''] = /^(\[?)\[*(\w*)/.exec(type) ?? [];
  const name = namesByType.get(base) ?? base.replace(/^.*(?=[A-Z][a-z])/, '').toLowerCase();
  return list && base !== 'Json' ? `${name}s` : name;
}

function parameterNames(parameters: IdlParameter[]): string[] {
  const names = parameters.map(({ name, text }) => name ?? nameFor(text));
  return names.map((name, index) => (names.indexOf(name) < index ? `${name}${index + 1}` : name));
}

function signature(t: Tokens, parameters: IdlParameter[], ownLines: boolean): { text: string; nullable: boolean } {
  const names = parameterNames(parameters);
  const list = parameters.map(({ text, nullable, comment }, index) => {
    const gathers = index === 0 && gatherers.includes(names[0] ?? '');
    const clauses = ownLines ? clausesOf(comment).map((clause) => `@${clause}`) : [];
    return `${gathers ? '*' : ''}${names[index]}${nullable ? '?' : ''}${clauses.join('')}: ${text}`;
  });
  const arrow = t.take('=>', '->', ':');
  const io = t.take('io');
  const result = (arrow || io) && t.peek() !== '' ? readType(t) : undefined;
  const text = [`(${list.join(', ')})`, io ? 'io' : '', result?.text].filter(Boolean).join(' ');
  return { text, nullable: result?.nullable ?? false };
}

/** Reads one declaration inside a class or an interface, or throws an `IdlError`. */
export function readMember(lines: IdlLine[], generics: string[] = []): ReadMember {
  const t = new Tokens(lines, generics);
  const read = declaration(t, lines);
  t.take(',', ';');
  t.expect('');
  return read;
}

function declaration(t: Tokens, lines: IdlLine[]): ReadMember {
  const modifier = (word: string): boolean => t.atWord(1) && t.take(word);
  if (modifier('embeds')) return { kind: 'embeds', type: readType(t).text };
  const isStatic = t.take('+') || modifier('static');
  let readonly = modifier('readonly');
  const name = t.word('the name of a member');
  let nullable = t.take('?');
  const comment = [lines[0]?.comment, lines.at(-1)?.comment].join(', ');
  let optional = saysOptional.test(comment);
  let form: DeclaredMember['form'];

  if (t.take('(')) {
    const parameters = t.separated(')', () => readParameter(t));
    if (name === 'constructor') return { kind: 'constructor', names: parameterNames(parameters) };
    optional = t.take('?') || nullable || optional;
    const method = signature(t, parameters, lines.length > 1);
    [form, nullable] = [[method.text], method.nullable];
  } else {
    t.expect(':');
    readonly ||= t.take('readonly');
    // A type that depends on the platform is left out.
    const type = t.peek() === '' ? { text: 'Any', nullable: true } : readType(t);
    skipDefault(t);
    [form, nullable] = [type.text, nullable || type.nullable];
  }
  const clauses = clausesOf(comment);
  const member: DeclaredMember = {
    form,
    ...(clauses.length > 0 && { clauses }),
    ...(nullable && { nullable }),
    ...(readonly && { readonly }),
    ...(optional && { optional }),
  };
  return { kind: 'member', name: isStatic ? `+${name}` : name, member };
}
