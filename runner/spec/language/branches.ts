import { indented, suite } from './blocks.js';
import { compared, isPlain, joined, named, negated } from './build.js';
import type { Cursor } from './cursor.js';
import { operation, required } from './expressions.js';
import { outsideLoops } from './lambdas.js';
import type { Expression, Statement } from './syntax.js';
import type { Token } from './token.js';

/** Takes one of `keys` where the statement at `start` may go on: at its indentation, or after its `}`. */
export function takeAligned(c: Cursor, keys: string[], start: Token): boolean {
  const { key, first, indent } = c.token;
  const found = keys.includes(key) && (first ? indent === start.indent && start.first : c.previous.key === '}');
  if (found) c.next();
  return found;
}

export function conditional(c: Cursor, start: Token, opener = start): Statement {
  const test = required(c);
  const condition = start.key === 'UNLESS' ? negated(test) : test;
  const then = suite(c, start.indent);
  // `IF a THEN b ELSE c`, on one line.
  const inline = !c.token.first && c.token.line === start.line && then.at(-1)?.kind !== 'if' && c.take('ELSE');
  let otherwise: Statement[] = [];
  if (inline || takeAligned(c, ['ELSE', 'ELIF', 'ELSEIF', 'ELSE_IF', 'ELSIF'], opener)) {
    const branch = c.previous;
    const chained = branch.key !== 'ELSE' || c.takeWords('IF');
    otherwise = chained ? [c.nested(() => conditional(c, branch, opener))] : suite(c, start.indent);
  }
  return { kind: 'if', condition, then, otherwise, span: c.span(start) };
}

export function either(c: Cursor, start: Token): Statement {
  const branches: Statement[][] = [];
  do {
    const keyword = c.previous;
    const branch = suite(c, start.indent);
    if (branch.every(({ kind }) => kind === 'pass'))
      c.fail('This branch does nothing, so the EITHER would always hold. Give it a check.', keyword);
    branches.push(branch);
  } while (takeAligned(c, ['OR'], start));
  if (branches.length < 2) c.fail('This EITHER has no OR: at the same indentation.', start);
  return { kind: 'either', branches, span: c.span(start) };
}

/** `SWITCH x:` above `CASE a, b:` and `DEFAULT:`, as a chain of IFs. No case runs on into the next. */
export function selection(c: Cursor, start: Token): Statement {
  const subject = required(c);
  if (!isPlain(subject)) c.fail(`Put this value in a variable, and ${start.key} on that.`, subject.span);
  c.take(':');
  const cases = outsideLoops(c, () =>
    indented(c, start.indent, () => {
      const label = c.next();
      c.margin = label.indent;
      const values: Expression[] = [];
      if (/^(?:CASE|WHEN)$/i.test(label.key)) {
        do values.push(operation(c));
        while (c.take(','));
      } else if (!/^(?:DEFAULT|ELSE|OTHERWISE)$/i.test(label.key)) c.fail('Expected CASE or DEFAULT.', label);
      return { label, values, body: suite(c, label.indent) };
    }),
  );
  const span = c.span(start);
  const [chain] = cases.reduceRight((otherwise: Statement[], { label, values, body }, index): Statement[] => {
    if (values.length === 0 && (index === 0 || index < cases.length - 1))
      c.fail(`${label.key} comes last, after at least one CASE.`, label);
    c.link();
    const tests = values.map((value) => compared(subject, '==', value, span));
    return values.length === 0
      ? body
      : [{ kind: 'if', condition: joined('or', tests, span), then: body, otherwise, span }];
  }, []);
  return chain ?? c.fail(`This ${start.key} has no CASE.`, start);
}

const anyError = ['Exception', 'Error', 'Throwable'];

/** What follows CATCH: `e`, `(e)`, `ErrorInfo e`, `AblyException AS e`, or nothing. */
function caught(c: Cursor): { variable?: string; type?: string } {
  const read = (): ReturnType<typeof caught> => {
    const first = c.word('a name for the error');
    if (!/^[A-Z]/.test(first)) return { variable: first };
    c.takeWords('AS');
    return { type: first, ...(c.token.type === 'word' && !c.token.first && { variable: c.word() }) };
  };
  if (c.at('(')) return c.inside(')', read);
  return c.token.type === 'word' && !c.token.first ? read() : {};
}

export function attempt(c: Cursor, start: Token): Statement {
  let body = suite(c, start.indent);
  const catches = takeAligned(c, ['CATCH', 'EXCEPT', 'except'], start);
  if (catches) {
    const keyword = c.previous;
    const { type, variable = type && '<error>' } = caught(c);
    const span = c.span(keyword);
    const handler = suite(c, start.indent);
    // An error of another type would not be caught, and so would fail the test.
    if (type && variable && !anyError.includes(type))
      handler.unshift({
        kind: 'assert',
        condition: { kind: 'is', subject: named(variable, span), names: [type], span },
        span,
      });
    body = [{ kind: 'try', body, ...(variable && { variable }), handler, span: c.span(start) }];
  }
  if (takeAligned(c, ['FINALLY', 'finally'], start))
    return { kind: 'finally', body, cleanup: outsideLoops(c, () => suite(c, start.indent)), span: c.span(start) };
  return (catches && body[0]) || c.fail('This TRY has no CATCH at the same indentation.', start);
}
