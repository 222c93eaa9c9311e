import type { CodeBlock } from '../types.js';

/** Where a node is written. Lines are those of the Markdown file; columns count from 1; ends are exclusive. */
export interface Span {
  block: CodeBlock;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** Offsets into `block.text`. */
  start: number;
  end: number;
}

/** `==` also stands for `IS null`, `IS true` and `IS false`; `same` is `===` and `IS SAME AS`. */
export type CompareOperator =
  | '=='
  | '<'
  | '<='
  | '>'
  | '>='
  | 'same'
  | 'in'
  | 'has'
  | 'hasKey'
  | 'contains'
  | 'containsInOrder'
  | 'startsWith'
  | 'endsWith'
  | 'matches';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '|' | '&';

/** The fields of each kind of expression. Every negated form (`!=`, `IS NOT`, `NOT IN`) is a `not` around the plain one. */
interface Expressions {
  /** `"text"`, `0xFF`, `NaN`, `true`; `null`, `NULL` and `undefined` are all null. */
  literal: { value: string | number | boolean | null };
  /** `5 seconds`, `200ms` */
  duration: { milliseconds: number };
  /** `"user-${i}"`: the parts, as text, joined. */
  template: { parts: Expression[] };
  /** `/\.ably\.com$/` */
  regex: { pattern: string; flags: string };
  /** `client`, `ATTACHED`, `PublicAPI::ObjectMessage` */
  name: { name: string };
  /** `...`, `<token>`: the author left something out, so it has no value. */
  placeholder: { text: string };
  /** `[1, 2]` */
  list: { items: Expression[] };
  /** `{"score", "points"}` */
  set: { items: Expression[] };
  /** `{ "a": 1, b: 2, c }`, `{}` */
  map: { entries: (Entry | NodeOf<'placeholder'>)[] };
  /** `0..count - 1`, with both ends included. */
  range: { from: Expression; to: Expression };
  /** `channel.state` */
  member: { object: Expression; name: string };
  /** `items[0]` */
  index: { object: Expression; index: Expression };
  /** `items[1:]`, `items[:n]` */
  slice: { object: Expression; from?: Expression; to?: Expression };
  /** `publish("name", data: 1)`, `ADVANCE_TIME(5s)`; `WAIT 5ms` and `LOG "text"` are calls of `WAIT` and `LOG`. */
  call: { callee: Expression; args: Argument[] };
  /** `(a) => a + 1`, `a => { … }`, `FUNCTION(a):` and a block. A body that is one expression becomes a `return`. */
  lambda: { parameters: Parameter[]; body: Statement[] };
  /** `-x`. A negative number is a `literal`. */
  negate: { operand: Expression };
  /** `a + b`, `PUBLISH | SUBSCRIBE` */
  arithmetic: { operator: ArithmeticOperator; left: Expression; right: Expression };
  /** `NOT a`, `a != b`, `a NOT IN b`, `a IS NOT null` */
  not: { operand: Expression };
  /** `a AND b`; also as written in `(flags AND 32) == 0` and `id OR "default"`. */
  logical: { operator: 'and' | 'or'; left: Expression; right: Expression };
  /** `a == b`, `a STARTS WITH b`, `a CONTAINS "b" (case insensitive)` */
  compare: { operator: CompareOperator; left: Expression; right: Expression; ignoreCase?: true };
  /**
   * `x IS String`, `x IS Object/Map` (any of `names`), `x IS PaginatedResult<Message>` (`itemType`), `x IS empty`.
   * A name may also be a variable (`x IS root`) or an adjective (`future IS complete`). `EMPTY` is spelled `empty`.
   */
  is: { subject: Expression; names: string[]; itemType?: string };
  /** `a IF test ELSE b`, `test ? a : b` */
  conditional: { condition: Expression; then: Expression; otherwise: Expression };
  /** `[m.id FOR m IN messages IF m.name == "a"]`, outermost clause first. */
  comprehension: { value: Expression; clauses: Clause[] };
  /**
   * `ALL m IN xs: test`, `ANY m IN xs: test`, `FIND m IN xs WHERE test`, `FILTER xs WHERE test`, and
   * `xs CONTAINS m WHERE test`, which is `any`. The test may name an item's fields bare (`WHERE name == "a"`), or, with
   * no `variable`, call the item by a name that nothing declares (`FILTER requests WHERE req.url …`).
   */
  query: { operator: 'all' | 'any' | 'find' | 'filter'; variable?: string; source: Expression; condition: Expression };
  /** `AWAIT future`, perhaps `WITH timeout: 5s`; `AWAIT_ALL futures` sets `all`. */
  await: { operand: Expression; all?: true; timeout?: Expression };
  /**
   * `state`: `AWAIT_STATE test`. `until`: `AWAIT UNTIL test`, `WAIT UNTIL test`, `WAIT_FOR test`, `AWAIT a == b`.
   * `poll`:
   * `poll_until(test, timeout: 5s)`, `pollUntil(…)`, `POLL_UNTIL(…):` and a block. `pollSuccess`: `poll_until_success(…)`.
   * A poll's condition may be a function, to be called each time. `WITH condition: c` is joined on with `and`.
   */
  wait: {
    form: 'state' | 'until' | 'poll' | 'pollSuccess';
    condition: Expression;
    timeout?: Expression;
    interval?: Expression;
  };
  /**
   * `AWAIT f() FAILS WITH error`, `f() THROWS error`, `AWAIT_ERROR future`, `EXPECT THROW f()`, and
   * `ASSERT f() THROWS AblyException WITH:` above `checks` that name the error's fields bare. It is a check, and its
   * value is the error. `operand` is an `await` when the source has `AWAIT` or `AWAIT_ERROR`.
   */
  fails: { operand: Expression; variable?: string; errorType?: string; checks: Expression[] };
  /** `POST https://host/apps/{id}`, then `WITH Name: text {x}`, `WITH body: x` or `WITH body from path/file.json`. */
  http: {
    method: string;
    url: Expression;
    headers: Header[];
    body?: Expression;
    bodyFile?: string;
    headerMap?: Expression;
    timeout?: Expression;
  };
}

interface Statements {
  /** `client.connect()` */
  expression: { expression: Expression };
  /** `a = 1`, `a.b[0] = 1`, `{ a, b } = f()`. `a += 1` and `a++` assign `a + 1`; `late a` and `CLEAR a` assign null. `let a = 1` `declares` a variable of its own. */
  assign: { target: Target; value: Expression; declares?: true };
  /** `ASSERT a == b`. `ASSERT a IF b` is an `if` around it. */
  assert: { condition: Expression };
  /** `IF test:`; an `ELSE IF` is an `if` alone in `otherwise`. */
  if: { condition: Expression; then: Statement[]; otherwise: Statement[] };
  /** `FOR x IN xs:`, `FOR EACH x IN xs:`, `FOR i, x IN enumerate(xs):` */
  for: { target: Binding; source: Expression; body: Statement[] };
  /** `WHILE test:` */
  while: { condition: Expression; body: Statement[] };
  /** `LOOP up to 30 times:` */
  repeat: { count: Expression; body: Statement[] };
  /** `BREAK` */
  break: object;
  /** `CONTINUE` */
  continue: object;
  /** `PASS`, which does nothing. */
  pass: object;
  /** `RETURN`, `RETURN x` */
  return: { value?: Expression };
  /** `THROW ErrorInfo(code: 50000)` */
  throw: { value: Expression };
  /** `TRY:` … `CATCH e:` */
  try: { body: Statement[]; variable?: string; handler: Statement[] };
  /** `TRY:` … `FINALLY:`. With a `CATCH` too, the body is that `try`. */
  finally: { body: Statement[]; cleanup: Statement[] };
  /** `EITHER:` … `OR:`. One whole branch has to hold. */
  either: { branches: Statement[][] };
  /** `function f(a):`, `f(a, b?):` above a block, `f(a) => a + 1` */
  define: { name: string; value: NodeOf<'lambda'> };
  /** `SCHEDULE_AFTER(100ms):` */
  schedule: { delay: Expression; body: Statement[] };
  /** `WITH_CLOCK(clock):` */
  withClock: { clock: Expression; body: Statement[] };
  /** `BEFORE ALL TESTS:`, `AFTER EACH TEST:`; `AFTER TEST:` is `each`. */
  hook: { when: 'before' | 'after'; scope: 'all' | 'each'; body: Statement[] };
}

/** Nodes that occur only inside another. */
interface Parts {
  /** `data: 1`, or `1` with no name. `...x` is `spread`. */
  argument: { name?: string; value: Expression; spread?: true };
  /** `a`; `a?` is optional; `a = 1` is optional with a `fallback`. */
  parameter: { name: string; optional: boolean; fallback?: Expression };
  /** `"a": 1`. The key of `a: 1` is the literal `"a"`, marked `bare`; `a` alone is `a: a`. */
  entry: { key: Expression; bare: boolean; value: Expression };
  /** `FOR m IN messages IF test` */
  clause: { target: Binding; source: Expression; condition?: Expression };
  /** `{ client, channel }` is by `name`; `[key, value]` and `key, value` are by `position`. `{ a: b }` has `fields`. */
  destructure: { by: 'name' | 'position'; names: string[]; fields?: string[] };
  /** `WITH Authorization: Basic {key}`. The value is text, as written: nothing is encoded. */
  header: { name: string; value: Expression };
}

type Fields = Expressions & Statements & Parts;

export type Kind = keyof Fields;
export type NodeOf<K extends Kind> = { [Each in K]: { kind: Each; span: Span } & Fields[Each] }[K];

export type Expression = NodeOf<keyof Expressions>;
export type Statement = NodeOf<keyof Statements>;
export type Node = NodeOf<Kind>;

export type Argument = NodeOf<'argument'>;
export type Parameter = NodeOf<'parameter'>;
export type Entry = NodeOf<'entry'>;
export type Clause = NodeOf<'clause'>;
export type Header = NodeOf<'header'>;
export type Binding = NodeOf<'name' | 'destructure'>;
export type Target = Binding | NodeOf<'member' | 'index'>;
