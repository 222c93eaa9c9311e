import { binding, startsDestructuring } from './bindings.js';
import { suite } from './blocks.js';
import type { Cursor } from './cursor.js';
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
  ['WHILE', (c, start) => ({ kind: 'while', condition: required(c), body: loopBody(c, start), span: c.span(start) })],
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
    const compound = compounds.get(start.key);
    if (compound) return closed(c, compound(c, c.next()), start);
    if (start.key === 'ELSE') c.fail('This ELSE has no IF above it at the same indentation.');
    if (proseOpeners.has(start.key) && c.peek(1).type === 'word') {
      c.fail('This is Given/When/Then prose, which cannot be run. Write the test as pseudocode.');
    }
    if (startsDefinition(c)) return closed(c, definition(c, start), start);
    if (!startsDestructuring(c)) return simpleStatement(c, mayBeValue);
    const target = binding(c);
    c.expect('=');
    return { kind: 'assign', target, value: required(c), span: c.span(start) };
  });
}

/** Takes `key` if it starts a line that is indented like the statement at `start`. */
function takeAligned(c: Cursor, key: string, start: Token): boolean {
  const found = c.token.key === key && c.token.first && c.token.indent === start.indent && start.first;
  if (found) c.next();
  return found;
}

/** A compound statement with its optional `END` or `END IF`. */
function closed(c: Cursor, compound: Statement, start: Token): Statement {
  if (!takeAligned(c, 'END', start)) return compound;
  c.takeWords(start.key);
  return { ...compound, span: c.span(start) };
}

function conditional(c: Cursor, start: Token): Statement {
  const condition = required(c);
  const then = suite(c, start.indent);
  let otherwise: Statement[] = [];
  if (takeAligned(c, 'ELSE', start)) {
    const branch = c.previous;
    otherwise = c.takeWords('IF') ? [c.nested(() => conditional(c, branch))] : suite(c, start.indent);
  }
  return { kind: 'if', condition, then, otherwise, span: c.span(start) };
}

function loopBody(c: Cursor, start: Token): Statement[] {
  const { inLoop } = c;
  c.inLoop = true;
  const body = suite(c, start.indent);
  c.inLoop = inLoop;
  return body;
}

function forLoop(c: Cursor, start: Token): Statement {
  if (c.peek(1).key !== 'IN') c.takeWords('EACH');
  if (!c.continues) c.expected('a name');
  const target = binding(c);
  c.expect('IN');
  return { kind: 'for', target, source: required(c), body: loopBody(c, start), span: c.span(start) };
}

function repeat(c: Cursor, start: Token): Statement {
  c.takeWords('UP', 'TO');
  const count = required(c);
  if (!c.takeWords('TIMES')) c.expected('"times", as in: LOOP up to 10 times');
  return { kind: 'repeat', count, body: loopBody(c, start), span: c.span(start) };
}

function attempt(c: Cursor, start: Token): Statement {
  const body = suite(c, start.indent);
  if (!takeAligned(c, 'CATCH', start)) c.fail('This TRY has no CATCH at the same indentation.', start);
  const error = c.token.type === 'word' && !c.token.first && { variable: c.word() };
  return { kind: 'try', body, ...error, handler: suite(c, start.indent), span: c.span(start) };
}

function hook(c: Cursor, start: Token): Statement {
  const scope = c.takeWords('ALL', 'TESTS') ? 'all' : 'each';
  if (scope === 'each' && !c.takeWords('EACH', 'TEST') && !c.takeWords('TEST')) c.expected('ALL TESTS or EACH TEST');
  const when = start.key === 'BEFORE' ? 'before' : 'after';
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
  return !first && (key === ':' || key === '=>') && /\p{Ll}/u.test(c.token.key);
}

function definition(c: Cursor, start: Token): Statement {
  const name = c.token === start ? String(c.next().value) : c.word('the name of the function');
  return { kind: 'define', name, value: lambdaBody(c, parameterList(c), start), span: c.span(start) };
}
