import { pastType } from './annotations.js';
import { binding, startsDestructuring } from './bindings.js';
import { suite } from './blocks.js';
import { attempt, conditional, either, selection, takeAligned } from './branches.js';
import type { Cursor } from './cursor.js';
import { declaration } from './declarations.js';
import { forLoop, repeat, whileLoop } from './loops.js';
import { required } from './expressions.js';
import { lambdaBody, outsideLoops, parameterList } from './lambdas.js';
import { argumentList } from './operands.js';
import { simpleStatement } from './simple-statements.js';
import type { Expression, Statement } from './syntax.js';
import type { Token } from './token.js';

/** Statements that hold a block. Each reader starts after the keyword. */
const compounds = new Map<string, (c: Cursor, start: Token) => Statement>([
  ['IF', conditional],
  ['FOR', forLoop],
  ['FOREACH', forLoop],
  ['FOR_EACH', forLoop],
  ['WHILE', whileLoop],
  ['REPEAT', repeat],
  ['UNLESS', conditional],
  ['EITHER', either],
  ['SWITCH', selection],
  ['MATCH', selection],
  ['DEF', definition],
  ['PROCEDURE', definition],
  ['HELPER', definition],
  ...['BEFORE_ALL', 'BEFORE_EACH', 'AFTER_ALL', 'AFTER_EACH'].map((key) => [key, hook] as const),
  ['LOOP', repeat],
  ['TRY', attempt],
  ['BEFORE', hook],
  ['AFTER', hook],
  ['FUNCTION', definition],
  ['SCHEDULE_AFTER', schedule],
  [
    'WITH_CLOCK',
    (c, start) => ({ kind: 'withClock', clock: onlyArgument(c), body: suite(c, start.indent), span: c.span(start) }),
  ],
]);

const proseOpeners = new Set(['Given', 'When', 'Then', 'And', 'But']);

/** With `mayBeValue`, the statement may be any expression: the result of an arrow function. */
export function statement(c: Cursor, mayBeValue = false): Statement {
  return c.nested(() => {
    const start = c.token;
    c.margin = start.indent;
    if (start.key === 'ASYNC' && ['FUNCTION', 'DEF'].includes(c.peek(1).key)) {
      c.skip(2);
      return closed(c, definition(c, start), { ...start, key: 'FUNCTION' });
    }
    const compound = c.peek(1).key === '=' ? undefined : compounds.get(start.key);
    if (compound) return closed(c, compound(c, c.next()), start);
    if (start.key === 'ELSE') c.fail('This ELSE has no IF above it at the same indentation.');
    if (proseOpeners.has(start.key) && c.peek(1).type === 'word') {
      c.fail('This is Given/When/Then prose, which cannot be run. Write the test as pseudocode.');
    }
    if (startsDefinition(c)) return closed(c, definition(c, start), start);
    const declared = declaration(c);
    if (declared) return declared;
    if (start.key === 'OR' && c.peek(1).key === ':') c.fail('This OR has no EITHER above it at the same indentation.');
    if (!startsDestructuring(c)) return simpleStatement(c, mayBeValue);
    const target = binding(c);
    c.expect('=');
    const first = c.token;
    const items = [required(c)];
    // `a, b = 1, 2`
    while (start.partner < 0 && !c.bracketed && !c.peek(1).first && c.take(',')) items.push(required(c));
    const value: Expression = items.length > 1 ? { kind: 'list', items, span: c.span(first) } : items[0]!;
    return { kind: 'assign', target, value, span: c.span(start) };
  });
}

/** A compound statement with its optional `END`, `END IF` or `ENDIF`. */
function closed(c: Cursor, compound: Statement, start: Token): Statement {
  const opener = start.key.replace(/_?EACH$/, '');
  const ends = ['END', `END${opener}`, `END_${opener}`];
  if (c.token.key === 'end' && (c.peek(1).first || c.peek(1).key === opener)) ends.push('end');
  const inline = !c.token.first && c.token.line === start.line && c.take('END');
  if (!inline && !takeAligned(c, ends, start)) return compound;
  if (!c.takeWords(opener) && ['FOR', 'WHILE', 'REPEAT'].includes(opener)) c.takeWords('LOOP');
  c.takeWords('EACH');
  return { ...compound, span: c.span(start) };
}

function hook(c: Cursor, start: Token): Statement {
  const scope = start.key.endsWith('_ALL') || c.takeWords('ALL') ? 'all' : 'each';
  const scoped = scope === 'all' || start.key.endsWith('_EACH') || c.takeWords('EACH');
  if (!c.takeWords(scope === 'all' ? 'TESTS' : 'TEST') && !scoped) c.expected('ALL TESTS or EACH TEST');
  const when = start.key.startsWith('BEFORE') ? 'before' : 'after';
  return { kind: 'hook', when, scope, body: outsideLoops(c, () => suite(c, start.indent)), span: c.span(start) };
}

function schedule(c: Cursor, start: Token): Statement {
  const delay = onlyArgument(c);
  return { kind: 'schedule', delay, body: outsideLoops(c, () => suite(c, start.indent)), span: c.span(start) };
}

function onlyArgument(c: Cursor): Expression {
  const keyword = c.previous;
  const [only, ...others] = argumentList(c);
  if (!only || only.name || others.length > 0) c.fail(`${keyword.key} takes one argument, with no name.`, keyword);
  return only.value;
}

/** `name(a, b):` or `name(a, b) => …`. A name in capitals is a keyword, known or not, and defines nothing. */
function startsDefinition(c: Cursor): boolean {
  if (c.token.type !== 'word' || c.peek(1).key !== '(') return false;
  const { key, first } = c.peek(c.past(1));
  const typed = ['->', 'RETURNS'].includes(key) && pastType(c, c.past(1) + 1) > 0;
  return !first && (key === ':' || key === '=>' || typed) && /\p{Ll}/u.test(c.token.key);
}

function definition(c: Cursor, start: Token): Statement {
  const name = c.token === start ? String(c.next().value) : c.word('the name of the function');
  return { kind: 'define', name, value: lambdaBody(c, parameterList(c), start), span: c.span(start) };
}
