import { type NodeOf, walk } from '../spec/index.js';
import type { CaseResult, Verdict } from '../results/index.js';
import { closure } from './evaluate/calls.js';
import { evaluate } from './evaluate/expressions.js';
import { Scope } from './evaluate/scope.js';
import { execute } from './evaluate/statements.js';
import { stopFor } from './fibers.js';
import { requireResolved } from './resolve/resolve.js';
import { pluginsUsed } from './plugins.js';
import type { Program } from './program.js';
import { Run } from './run.js';
import type { RunOptions } from './running-test.js';
import { specError, type Stop } from './stop.js';
import type { Task } from './task.js';
import { casesTable, testCases } from './test-cases.js';
import type { Value } from './values/value.js';
import { failureOf } from './verdict.js';

export interface OnceOptions extends RunOptions {
  /** The value of PROTOCOL. */
  variant: string;
  trace: boolean;
  /** Collects the names of the file's and the helpers' definitions that the test evaluates. */
  used?: Set<string>;
}

// eslint-disable-next-line require-yield
function* given(value: Value): Task<Value> {
  return value;
}

function* define(file: Scope, name: string, definition: NodeOf<'define' | 'assign'>): Task<Value> {
  const [value, origin] = yield* file.run.provenance.traced(
    definition.kind === 'define' ? given(closure(file, definition.value, name)) : evaluate(file, definition.value),
  );
  file.declare(name, value, origin);
  return value;
}

/** The scope of the file's definitions, and inside it the test's own. */
function scopes(run: Run, program: Program, { variant, used }: OnceOptions): [file: Scope, test: Scope] {
  const file = new Scope(run);
  const started = new Set<string>();
  const table = casesTable(program.tables);
  file.resolver = (name) => {
    if (name === 'PROTOCOL') return given(variant);
    if (name === 'test_cases' && table)
      return given(testCases(file, table, program.body[0]?.span.block.file ?? run.options.file.file));
    const definition = program.definitions.get(name);
    if (!definition) return undefined;
    if (started.has(name)) throw specError(`${name} is defined in terms of itself`);
    started.add(name);
    used?.add(name);
    return define(file, name, definition);
  };
  return [file, file.function()];
}

function* hooks(
  scope: Scope,
  program: Program,
  when: NodeOf<'hook'>['when'],
  extent: NodeOf<'hook'>['scope'],
): Task<void> {
  for (const hook of program.hooks) if (hook.when === when && hook.scope === extent) yield* execute(scope, hook.body);
}

function* mainPart(program: Program, file: Scope, test: Scope): Task<void> {
  const { run } = test;
  yield* hooks(file, program, 'before', 'all');
  yield* hooks(test, program, 'before', 'each');
  // What a hook checks is no evidence for the test itself.
  run.sdkAssertions = 0;
  run.owed.forgive();
  run.bridge.listenerCalls.forgive();
  const before = run.assertions;
  const jump = yield* execute(test, program.body);
  if (jump) throw specError(`${jump.kind.toUpperCase()} would leave out the rest of the test`);
  // A handler may still have a check to make.
  run.order.waiting();
  yield { kind: 'settle' };
  run.bridge.listenerErrors.requireNone();
  run.owed.requireNone(program.body, program.definitions.values(), run.bridge.listenerCalls.unheard());
  run.mocks.requireInstalled();
  run.slips.requireNone();
  run.bridge.warnOfUnawaited();
  if (run.sdkAssertions > 0) return;
  throw specError(run.assertions > before ? 'no check involves the SDK' : 'the test makes no check');
}

/** AFTER hooks see the test's variables. One that the test never set is null, as `IF client IS NOT null` expects. */
function* afterPart(program: Program, test: Scope): Task<void> {
  for (const hook of program.hooks) {
    walk(hook.when === 'after' ? hook.body : [], (node) => {
      const tested =
        node.kind === 'compare' && node.right.kind === 'literal' && node.right.value === null ? node.left : undefined;
      if (tested?.kind === 'name' && test.find(tested.name) === undefined) test.declare(tested.name, null, undefined);
    });
  }
  try {
    yield* hooks(test, program, 'after', 'each');
  } finally {
    yield* hooks(test, program, 'after', 'all');
  }
}

async function outcome(run: Run, program: Program, options: OnceOptions): Promise<Stop | undefined> {
  const { sdk, seed } = options;
  const stops: Stop[] = [];
  const attempt = async (part: () => Promise<void> | void): Promise<void> => {
    try {
      await part();
      run.noticeStop();
    } catch (problem) {
      stops.push(stopFor(problem));
    }
    run.stopped = undefined;
  };
  await attempt(() => void (run.code = requireResolved(program)));
  if (stops.length > 0) return stops[0];
  const [file, test] = scopes(run, program, options);
  await attempt(async () => {
    await run.mocks.connect();
    run.world.session = sdk.open(run.bridge, { seed, now: run.world.start, plugins: pluginsUsed(program) });
    run.cleanups.push(() => run.world.session.close());
    await run.fibers.body(mainPart(program, file, test));
  });
  if (stops[0]?.status !== 'error') await attempt(() => run.fibers.body(afterPart(program, test)));
  for (const cleanup of run.cleanups.reverse()) await attempt(cleanup);
  return stops[0];
}

function described(stop: Stop | undefined, program: Program): Pick<CaseResult, 'status' | 'reason' | 'failure'> {
  if (!stop) return { status: 'pass' };
  const failure = failureOf(stop, program);
  const reason = stop.status === 'fail' && failure?.check ? `${failure.check}: ${stop.message}` : stop.message;
  return { status: stop.status, reason, ...(failure && { failure }) };
}

/** Runs a program once, in a new session. */
export async function runOnce(program: Program, options: OnceOptions): Promise<Verdict> {
  const run = new Run(options);
  const stop = await outcome(run, program, options);
  run.mocks.warnOfUnanswered();
  const cases = run.rows.map(({ stop: own, ...row }) => ({ ...row, ...described(own, program) }));
  // A table's rows account for the verdict only if nothing failed outside them.
  const byRows = cases.length > 0 && (!stop || run.rows.some((row) => row.stop === stop));
  return {
    ...described(stop, program),
    assertions: run.assertions,
    ...(byRows && { cases }),
    ...(run.warnings.length > 0 && { warnings: run.warnings }),
    ...((stop || options.trace) && { trace: run.world.trace.entries() }),
  };
}
