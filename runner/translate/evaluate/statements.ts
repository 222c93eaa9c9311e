import { hasEffect, type NodeOf, type Statement } from '../../spec/index.js';
import { specError, Stop, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import { expectedError } from '../expected-error.js';
import type { Place } from '../owed.js';
import { asNumber } from '../values/expect.js';
import { Dict, type Value } from '../values/value.js';
import { either, withCleanup } from './blocks.js';
import { closure } from './calls.js';
import { check } from './checks.js';
import { holds } from './conditions.js';
import { influence } from './influence.js';
import { evaluate, operand } from './expressions.js';
import { setItem, setMember } from '../builtins/members.js';
import { bindNames, loopItems } from './queries.js';
import { readsState, roleOf } from './roles.js';
import { runRows } from './rows.js';
import type { Scope } from './scope.js';

export type Jump = { kind: 'break' | 'continue' } | { kind: 'return'; value: Value } | undefined;

const mostRounds = 1_000_000;

export function* execute(scope: Scope, statements: Statement[]): Task<Jump> {
  const { owed, fibers } = scope.run;
  const place = { statements, index: 0 };
  let ran = true;
  if (fibers.inside) owed.places.add(place);
  try {
    for (const statement of statements) {
      const jump = yield* step(scope, statement, place);
      if (jump) return jump;
      place.index++;
    }
    return undefined;
  } catch (problem) {
    // A block that fails ends the test, unless it is an alternative that did not hold.
    ran = problem instanceof Thrown;
    throw problem;
  } finally {
    if (ran) owed.entered.add(statements);
    owed.places.delete(place);
  }
}

/** What these read has no bearing on which statements run, or on what their function returns. */
const plainKinds = new Set<Statement['kind']>(['expression', 'assign', 'assert', 'define']);

function* step(scope: Scope, statement: Statement, { statements, index }: Place): Task<Jump> {
  const { run } = scope;
  const outer = run.statement;
  run.statement = statement;
  try {
    if (!run.order.atRest)
      yield* run.order.before(roleOf(scope, statement), () => readsState(scope, statements.slice(index)));
    run.mocks.views.refresh();
    const [jump, origin] = yield* run.provenance.apart(perform(scope, statement));
    if (!plainKinds.has(statement.kind)) {
      run.provenance.add(origin);
      if (origin === 'sdk' && statement.kind !== 'return') influence(scope, statement, false);
    }
    run.noticeStop();
    return jump;
  } catch (problem) {
    // A check inside a function is the one to report, but a function that only computes is part of its caller.
    if ((problem instanceof Stop || problem instanceof Thrown) && statement.kind !== 'return')
      problem.statement ??= statement;
    throw problem;
  } finally {
    run.statement = outer;
  }
}

function* perform(scope: Scope, statement: Statement): Task<Jump> {
  const { run } = scope;
  switch (statement.kind) {
    case 'expression':
      if (!hasEffect(statement.expression)) throw specError('this line does nothing; is ASSERT missing?');
      return void (yield* evaluate(scope, statement.expression));
    case 'assign':
      return void (yield* assign(scope, statement));
    case 'assert':
      yield* check(scope, statement.condition);
      return void run.owed.made.add(statement);
    case 'if':
      return yield* execute(scope, (yield* holds(scope, statement.condition)) ? statement.then : statement.otherwise);
    case 'for':
      return yield* forEach(scope, statement);
    case 'while':
      return yield* loop(scope, statement.body, function* () {
        if (!run.order.atRest) yield* run.order.before('observes');
        run.mocks.views.refresh();
        return (yield* holds(scope, statement.condition)) ? scope : undefined;
      });
    case 'repeat': {
      let left = asNumber(yield* operand(scope, statement.count));
      // eslint-disable-next-line require-yield
      return yield* loop(scope, statement.body, function* () {
        return left-- > 0 ? scope : undefined;
      });
    }
    case 'break':
    case 'continue':
      return { kind: statement.kind };
    case 'pass':
      return undefined;
    case 'return':
      return { kind: 'return', value: statement.value ? yield* evaluate(scope, statement.value) : null };
    case 'throw': {
      const error = yield* operand(scope, statement.value);
      const thrown = new Thrown(typeof error === 'string' ? Dict.of({ message: error }, 'Error') : error, 'spec');
      throw Object.assign(thrown, { span: statement.span, reproach: typeof error === 'string' });
    }
    case 'try':
      return yield* tryCatch(scope, statement);
    case 'finally':
      return yield* withCleanup(scope, statement);
    case 'either':
      return yield* either(scope, statement);
    case 'define':
      return void scope.declare(statement.name, closure(scope, statement.value, statement.name), undefined);
    case 'schedule':
      return schedule(scope, statement.body, asNumber(yield* operand(scope, statement.delay)));
    case 'withClock':
      yield* evaluate(scope, statement.clock);
      return yield* execute(scope, statement.body);
    case 'hook':
      throw specError('a BEFORE or AFTER hook belongs at the top level of a block');
  }
}

function schedule(scope: Scope, statements: Statement[], delay: number): undefined {
  const { owed, world, fibers } = scope.run;
  const place = { statements, index: -1 };
  owed.places.add(place);
  world.after(delay, () => {
    owed.places.delete(place);
    fibers.startAlone(discardingJump(scope, statements));
  });
}

function* discardingJump(scope: Scope, body: Statement[]): Task<Value> {
  yield* execute(scope, body);
  return null;
}

function* assign(scope: Scope, { target, value: node, declares }: NodeOf<'assign'>): Task<void> {
  const named = node.kind === 'lambda' && target.kind === 'name';
  const value = named ? closure(scope, node, target.name) : yield* evaluate(scope, node);
  if (target.kind === 'name' || target.kind === 'destructure')
    return yield* bindNames(scope, target, value, declares ? 'declare' : 'assign');
  const { provenance, shared } = scope.run;
  const origin = provenance.current;
  const object = yield* operand(scope, target.object);
  const key = target.kind === 'member' ? target.name : yield* operand(scope, target.index);
  if (target.kind === 'member') setMember(object, target.name, value);
  else yield* setItem(scope.run, object, key, value) ?? [];
  provenance.put(object, key, value, origin);
  shared.written(object, 'part');
}

/** Runs `body` in each scope that `next` gives. */
function* loop(scope: Scope, body: Statement[], next: () => Task<Scope | undefined>): Task<Jump> {
  for (let round = 0; round < mostRounds; round++) {
    const inner = yield* next();
    const jump = inner && (yield* execute(inner, body));
    if (!inner || jump?.kind === 'break') return undefined;
    if (jump?.kind === 'return') return jump;
    scope.run.noticeStop();
  }
  throw specError(`this loop is still going after ${mostRounds} rounds`);
}

function* forEach(scope: Scope, statement: NodeOf<'for'>): Task<Jump> {
  const { target, source, body } = statement;
  const items = yield* loopItems(scope, statement);
  function* scopeFor(item: Value): Task<Scope> {
    const inner = scope.inner();
    yield* bindNames(inner, target, item, 'declare');
    return inner;
  }
  if (source.kind === 'name' && source.name === 'test_cases' && !scope.run.fibers.inside) {
    return yield* runRows(scope.run, items, function* (item) {
      return yield* execute(yield* scopeFor(item), body);
    });
  }
  let index = 0;
  return yield* loop(scope, body, function* () {
    return index < items.length ? yield* scopeFor(items[index++] ?? null) : undefined;
  });
}

function* tryCatch(scope: Scope, { body, variable, handler }: NodeOf<'try'>): Task<Jump> {
  const unanswered = scope.run.mocks.watchUnanswered();
  const { world, provenance } = scope.run;
  const { turns } = world;
  try {
    return yield* execute(scope, body);
  } catch (problem) {
    const error = expectedError(problem, unanswered);
    if (variable !== undefined) scope.assign(variable, error, 'sdk');
    return yield* execute(scope, handler);
  } finally {
    // Which of its statements ran was up to the SDK.
    if (world.turns > turns) provenance.add('sdk');
  }
}
