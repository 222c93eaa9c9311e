import type { Span, TypeRef } from '../../spec/index.js';
import type { Completion, Datum, Host, Outcome, Session } from '../../sdk/index.js';
import { invoke, stopFor } from '../fibers.js';
import type { RunningTest, SdkLink } from '../running-test.js';
import { Stop, Thrown, undecided } from '../stop.js';
import { force } from '../force.js';
import type { Task } from '../task.js';
import { format } from '../values/format.js';
import { Future, type Ending } from '../values/future.js';
import { native } from '../values/native.js';
import { HostObject, type Callable, type Value } from '../values/value.js';
import { fromDatum } from './from-datum.js';
import { ListenerCalls } from './listener-calls.js';
import { ListenerErrors } from './listeners.js';
import { toDatum } from './to-datum.js';

const errorType: TypeRef = { name: 'ErrorInfo', args: [] };

/** Whether the SDK acts on what a callback of these parameters returns or raises. */
const answers = (parameters: TypeRef[] = []): boolean => parameters.at(-1)?.name === 'Answer';

/** Closing a client fails whatever it still has under way, which is how most tests end. */
function endedByClose(error: Value): boolean {
  return error instanceof HostObject && error.fields()?.get('code') === 80017;
}

/** The runner's side of a session: it turns outcomes into values and verdicts, and runs the spec's callbacks. */
export class Bridge implements Host, SdkLink {
  tookPart = false;
  readonly standIns = new Map<string, string>();
  readonly listenerErrors = new ListenerErrors();
  readonly listenerCalls = new ListenerCalls();
  readonly objects = new Map<number, HostObject>();
  private readonly callbacks: { callable: Callable; parameters: TypeRef[]; mayThrow: boolean }[] = [];
  private readonly pending = new Map<number, (completion: Completion) => void>();
  private readonly early = new Map<number, Completion>();
  private readonly failedCalls: { future: Future; error: Value; span: Span | undefined }[] = [];
  private lastAnswer = 0;

  constructor(private readonly run: RunningTest) {}

  ask(operation: (session: Session) => Outcome, changes = true): Outcome {
    const outcome = operation(this.run.world.session);
    if (changes || outcome.kind === 'pending') this.run.world.touch();
    if (outcome.kind !== 'unsupported' && outcome.kind !== 'missing') this.tookPart = true;
    if (outcome.kind !== 'unsupported') this.run.provenance.add('sdk');
    this.run.noticeStop();
    return outcome;
  }

  future(outcome: Outcome, what: string, result: TypeRef | undefined, optional = false): Future {
    const future = new Future(what);
    const end = (completion: Completion): void => void future.end(this.ending(completion, result));
    switch (outcome.kind) {
      case 'unsupported':
      case 'missing':
        throw outcome.kind === 'missing' && !optional
          ? undecided(outcome.reason, 'ever')
          : new Stop('unsupported', outcome.reason);
      case 'pending': {
        const early = this.early.get(outcome.id);
        if (early) end(early);
        else this.pending.set(outcome.id, end);
        return future;
      }
      default:
        end(outcome);
        return future;
    }
  }

  follow(future: Future): Future {
    const unanswered = this.run.mocks.watchUnanswered();
    const span = this.run.statement?.span;
    const waited = future.ending === undefined;
    future.whenEnded(() => {
      const problem = future.ending && 'problem' in future.ending ? future.ending.problem : undefined;
      if (!(problem instanceof Thrown)) return;
      if (problem.crash) this.run.stopped ??= stopFor(Object.assign(problem, { span }));
      if (waited) problem.unanswered = unanswered();
      if (!endedByClose(problem.error)) this.failedCalls.push({ future, error: problem.error, span });
    });
    return future;
  }

  /** No more than a warning, since specs start calls that they mean to see fail by the state that follows. */
  warnOfUnawaited(): void {
    for (const { future, error, span } of this.failedCalls) {
      if (!future.awaited) this.run.warn('unawaited-failure', `This call failed with ${format(error)}.`, span);
    }
  }

  callable(id: number): Callable | null {
    return this.callbacks[id]?.callable ?? null;
  }

  callbackId(callable: Callable, parameters: TypeRef[]): number {
    const mayThrow = callable.answers || answers(parameters) || parameters[0]?.name === 'TokenParams';
    callable.written?.expose();
    const known = this.callbacks.findIndex((callback) => callback.callable === callable);
    return known >= 0 ? known : this.callbacks.push({ callable, parameters, mayThrow }) - 1;
  }

  send: Host['send'] = (event) => this.run.world.send(event);

  fetchNow: Host['fetchNow'] = (request) => this.run.world.fetchNow(request);

  callback(id: number, args: Datum[]): ReturnType<Host['callback']> {
    const callback = this.callbacks[id];
    if (callback && !callback.mayThrow) {
      this.listenerErrors.called(callback.callable);
      this.listenerCalls.called(callback.callable);
    }
    const future = this.run.fibers.start(this.answer(id, args));
    const gives = callback?.parameters[0]?.name === 'TokenParams';
    const completion = (ending: Ending): Completion => {
      try {
        if ('value' in ending)
          return {
            kind: 'value',
            value:
              gives || answers(this.callbacks[id]?.parameters) || ending.value instanceof Uint8Array
                ? toDatum(this.run, ending.value)
                : null,
          };
        const { problem } = ending;
        if (problem instanceof Stop || problem.crash) throw problem;
        if (callback && !callback.mayThrow) this.listenerErrors.threw(callback.callable, problem);
        return { kind: 'thrown', error: toDatum(this.run, problem.error) };
      } catch (problem) {
        this.run.stopped ??= stopFor(problem);
        return { kind: 'value', value: null };
      }
    };
    if (future.ending) return completion(future.ending);
    const answer = ++this.lastAnswer;
    future.whenEnded(() => {
      if (future.ending) this.run.world.session.resolve(answer, completion(future.ending));
      this.run.world.touch();
    });
    return { kind: 'pending', id: answer };
  }

  completed(id: number, completion: Completion): void {
    const end = this.pending.get(id);
    // Converting the result may call the session, which has to wait until it has finished reporting.
    if (end) this.run.world.after(0, () => end(completion));
    else this.early.set(id, completion);
    this.pending.delete(id);
  }

  stateChanged: Host['stateChanged'] = (target, state) => {
    const object = this.objects.get(target.id);
    if (!object) return;
    this.run.order.entered.push({ object, state: state.toUpperCase() });
    this.run.world.note(`${object.typeName === 'Connection' ? 'connection' : 'channel'} ${state.toLowerCase()}`);
  };

  uncaught(message: string, fatal: boolean, stack?: string): void {
    const place = stack ? `, ${stack.split('\n')[0]}` : '';
    this.run.world.note(`uncaught in the SDK: ${message}${place}`);
    if (fatal)
      this.run.stopped ??= new Stop('fail', `the SDK crashed in the background: ${message}`, stack ? { stack } : {});
    else this.run.warn('uncaught-error', `The SDK left an error unhandled: ${message}${place}`);
  }

  private ending(completion: Completion, result: TypeRef | undefined): Ending {
    if (completion.kind === 'value') return { value: fromDatum(this.run, completion.value, result) };
    const problem = new Thrown(fromDatum(this.run, completion.error, errorType), 'sdk');
    return { problem: Object.assign(problem, { crash: completion.crash === true, stack: completion.stack }) };
  }

  private *answer(id: number, args: Datum[]): Task<Value> {
    const callback = this.callbacks[id];
    if (!callback) throw new Error(`the adapter called callback ${id}, which it was never given`);
    const { callable, parameters } = callback;
    const values = args.map((arg, index) => fromDatum(this.run, arg, parameters[index]));
    if (answers(parameters)) {
      // The IDL puts an error first, where specs may leave it out.
      const given = callable.arity > values.length ? [null, ...values] : values;
      return yield* force(this.run, yield* invoke(callable, ...given));
    }
    if (parameters[0]?.name !== 'TokenParams') return yield* invoke(callable, ...values);
    if (callable.arity < 2) return yield* force(this.run, yield* invoke(callable, ...values));
    // An authCallback may also be written error-first, as (params, callback).
    const token = new Future('the authCallback to call back');
    const done = native('callback', 'error token', (error = null, value = null) => {
      token.end(error === null ? { value } : { problem: new Thrown(error, 'spec') });
    });
    yield* invoke(callable, values[0] ?? null, done);
    return yield* force(this.run, token);
  }
}
