import { hasEffect, type NodeOf, type Statement } from '../../spec/index.js';
import { specError, Stop, Thrown } from '../stop.js';
import type { Task } from '../task.js';
import { expectedError } from '../expected-error.js';
import { Account, isAttempt, owesEachRound, type Place } from '../owed.js';
import { asNumber } from '../values/expect.js';
import { Dict, type Value } from '../values/value.js';
import { either, withCleanup } from './blocks.js';
import { closure } from './calls.js';
import { check } from './checks.js';
import { holds } from './conditions.js';
import { influence } from './influence.js';
import { evaluate, holderOf, operand } from './expressions.js';
import { setItem, setMember } from '../builtins/members.js';
import { bindNames, loopItems } from './queries.js';
import { readsState, roleOf } from './roles.js';
import { runRows } from './rows.js';
import type { Scope } from './scope.js';

export type Jump = { kind: 'break' | 'continue' } | { kind: 'return'; value: Value } | undefined;

const mostRounds = 1_000_000;

export function* execute(scope: Scope, statements: Statement[], place: Place = { statements, index: 0 }): Task<Jump> {
  const { owed, fibers } = scope.run;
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
      return void scope.made(statement);
    case 'if':
      return yield* execute(scope, (yield* holds(scope, statement.condition)) ? statement.then : statement.otherwise);
    case 'for':
      return yield* forEach(scope, statement);
    case 'while':
      return yield* loop(scope, statement.body, function* () {
        if (!run.order.atRest) yield* run.order.before('observes');
        run.mocks.views.refresh();
        return (yield* holds(scope, statement.condition)) ? execute(scope, statement.body) : undefined;
      });
    case 'repeat': {
      let left = asNumber(yield* operand(scope, statement.count));
      // eslint-disable-next-line require-yield
      return yield* loop(scope, statement.body, function* () {
        return left-- > 0 ? execute(scope, statement.body) : undefined;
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
  const [object, source] = yield* provenance.traced(holderOf(scope, target.object));
  const key = target.kind === 'member' ? target.name : yield* operand(scope, target.index);
  if (target.kind === 'member') setMember(object, target.name, value);
  else yield* setItem(scope.run, object, key, value) ?? [];
  if (source === 'sdk' && origin === undefined) scope.run.overwritten.note(object, key, value);
  provenance.put(object, key, value, origin);
  shared.written(object, 'part');
}

/** Runs each round that `next` gives. */
function* loop(scope: Scope, body: Statement[], next: () => Task<Task<Jump> | undefined>): Task<Jump> {
  for (let count = 0; count < mostRounds; count++) {
    const round = yield* next();
    if (!round && count === 0 && !scope.run.fibers.inside) scope.run.owed.skipped.add(body);
    const jump = round && (yield* round);
    if (!round || jump?.kind === 'break') return undefined;
    if (jump?.kind === 'return') return jump;
    scope.run.noticeStop();
  }
  throw specError(`this loop is still going after ${mostRounds} rounds`);
}

function* forEach(scope: Scope, statement: NodeOf<'for'>): Task<Jump> {
  const { target, source, body } = statement;
  const { owed, fibers } = scope.run;
  const items = yield* loopItems(scope, statement);
  const accounted = !fibers.inside && owesEachRound(statement);
  function* round(item: Value): Task<Jump> {
    const inner = scope.inner(accounted ? new Account(body, scope.account.calls) : undefined);
    yield* bindNames(inner, target, item, 'declare');
    const jump = yield* execute(inner, body);
    if (accounted && !jump) owed.rounds.add(inner.account);
    return jump;
  }
  if (source.kind === 'name' && source.name === 'test_cases' && !fibers.inside)
    return yield* runRows(scope.run, items, round);
  let index = 0;
  // eslint-disable-next-line require-yield
  return yield* loop(scope, body, function* () {
    return index < items.length ? round(items[index++] ?? null) : undefined;
  });
}

function* tryCatch(scope: Scope, statement: NodeOf<'try'>): Task<Jump> {
  const { body, variable, handler } = statement;
  const { owed, fibers, code } = scope.run;
  const passedOver = (statements: Statement[]): void => {
    if (!fibers.inside && !isAttempt(statement, code?.ancestors(statement) ?? [])) owed.skipped.add(statements);
  };
  const place = { statements: body, index: 0 };
  const unanswered = scope.run.mocks.watchUnanswered();
  const { world, provenance } = scope.run;
  const { turns } = world;
  try {
    const jump = yield* execute(scope, body, place);
    passedOver(handler);
    return jump;
  } catch (problem) {
    const error = expectedError(problem, unanswered);
    passedOver(body.slice(place.index + 1));
    if (variable !== undefined) scope.assign(variable, error, 'sdk');
    return yield* execute(scope, handler);
  } finally {
    // Which of its statements ran was up to the SDK.
    if (world.turns > turns) provenance.add('sdk');
  }
}
