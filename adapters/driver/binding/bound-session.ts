import type {
  Completion,
  Datum,
  Fields,
  Handle,
  Host,
  Inbound,
  Member,
  Outcome,
  RecordDatum,
  Session,
  SessionOptions,
} from '../../../runner/sdk/index.js';
import type { Connection } from '../connection.js';
import { DriverSession, type NativeHost } from '../driver-session.js';
import { Binder } from './binder.js';
import type { Names } from './names.js';

/** What was lent as `options.authParams` goes back under `options`. */
function nested(flat: Fields): Fields {
  const fields: Fields = {};
  for (const [path, value] of Object.entries(flat)) {
    const [name = '', field] = path.split('.');
    const owner = fields[name] as RecordDatum | undefined;
    fields[name] = field === undefined ? value : { kind: 'record', fields: { ...owner?.fields, [field]: value } };
  }
  return fields;
}

/** A session in the spec's names, with a driver that knows only the SDK's. */
export class BoundSession implements Session {
  /** The same session, in the SDK's names. */
  readonly driver: DriverSession;
  private readonly binder: Binder;
  /** The function behind each callback that was answered `pending`. */
  private readonly waiting = new Map<number, number>();

  constructor(
    readonly names: Names,
    connection: Connection,
    host: Host,
    options: SessionOptions,
  ) {
    const evaluate: DriverSession['evaluate'] = (expression, reads) => this.driver.evaluate(expression, reads);
    const binder = (this.binder = new Binder(names, evaluate, host, options.substitutes));
    const nativeHost: NativeHost = {
      send: (event) => host.send(event),
      fetchNow: (request) => host.fetchNow(request),
      callback: (id, args) => {
        const answer = host.callback(id, binder.callbackArguments(id, args));
        if (answer.kind !== 'pending') return binder.answer(id, answer);
        this.waiting.set(answer.id, id);
        return answer;
      },
      completed: (id, completion) => binder.completed(id, completion),
      stateChanged: (target, state) => host.stateChanged(binder.reader.handle(target), state),
      uncaught: (message, fatal, stack) => host.uncaught(message, fatal, stack),
    };
    this.driver = new DriverSession(connection, nativeHost, options);
  }

  construct(type: string, fields: Fields, loan?: number): Outcome {
    return this.binder.construct(type, fields, loan);
  }

  get(member: Member): Outcome {
    return this.binder.get(member);
  }

  set(member: Member, value: Datum): Outcome {
    return this.binder.set(member, value);
  }

  call(member: Member, args: Fields, loan?: number): Outcome {
    return this.binder.call(member, args, loan);
  }

  recall(loan: number): { before: Fields; now: Fields } | undefined {
    const copies = this.driver.recall(loan);
    return copies && { before: nested(copies.before), now: nested(copies.now) };
  }

  watch(target: Handle): void {
    this.driver.watch(target);
  }

  deliver(event: Inbound): void {
    this.driver.deliver(event);
  }

  resolve(id: number, completion: Completion): void {
    this.driver.resolve(id, this.binder.answer(this.waiting.get(id), completion));
  }

  step(): boolean {
    return this.driver.step();
  }

  advance(ms: number): number {
    return this.driver.advance(ms);
  }

  echo(value: Datum): Datum {
    return this.binder.reader.value(this.driver.echo(value));
  }

  /** The SDK's name for an object's class. */
  classOf(handle: Handle): string | undefined {
    return this.binder.reader.classOf(handle);
  }

  close(): void {
    this.driver.close();
  }
}
