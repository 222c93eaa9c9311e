import { pastType } from './annotations.js';
import { binding } from './bindings.js';
import { literal } from './build.js';
import type { Cursor } from './cursor.js';
import { required } from './expressions.js';
import type { Statement } from './syntax.js';

const declarers = new Set('let var val const final LET VAR CONST DECLARE'.split(' '));

// Any capitalised word would also take the English of `Check count = 3` for a declaration.
const surelyType =
  /^(?:[a-z]+|(?:[A-Z][a-z]+){2,}|String|Int|Number|Bool|Boolean|List|Map|Duration|Message|Rest|Realtime)$/;

/** `let x = 1`, `final List<String> xs = []`, `String name = "a"`, `count: Int = 0`, `var x` */
export function declaration(c: Cursor): Statement | undefined {
  const start = c.token;
  const after = c.peek(1);
  const opensBinding = after.type === 'word' || (after.partner >= 0 && after.start > start.end);
  const keyword = declarers.has(start.key) && !after.first && opensBinding;
  const from = keyword || start.key === 'late' ? 1 : 0;
  const typed = pastType(c, from);
  const name = c.peek(typed);
  const typeFirst =
    typed > 0 &&
    name.type === 'word' &&
    !name.first &&
    (from > 0 || (c.peek(typed + 1).key === '=' && (typed > 1 || surelyType.test(start.key))));
  const typeAfter = start.type === 'word' && after.key === ':' && c.peek(pastType(c, 2)).key === '=';
  if (!keyword && !typeFirst && !typeAfter) return undefined;

  c.skip(typeFirst ? typed : from);
  const target = binding(c);
  if (c.at(':')) c.skip(pastType(c, 1) || c.fail('Expected a type after ":".'));
  if (target.kind !== 'name' && !c.at('=')) c.expected('"="');
  const value = c.take('=') ? required(c) : literal(null, target.span);
  return { kind: 'assign', target, value, ...(!typeAfter && { declares: true }), span: c.span(start) };
}
