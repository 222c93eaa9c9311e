import type { Expression, Node, Span } from '../../spec/index.js';
import type { Origin } from '../provenance.js';
import type { Run } from '../run.js';
import type { Task } from '../task.js';
import type { Value } from '../values/value.js';
import type { Account } from '../owed.js';

/** What a check has compared so far, for the message if it fails. */
export interface Evidence {
  last?: { node: Expression; at: Span; actual: Value; expected?: Value };
}

/** Gives the task that makes a value for a name that no scope holds, if it knows the name. */
export type Resolver = (name: string) => Task<Value> | undefined;

export class Scope {
  private readonly variables = new Map<string, { value: Value; origin: Origin }>();
  /** The names that a handler or listener may write at any time. */
  private exposed: Set<string> | undefined;
  /** Set inside a check. */
  evidence: Evidence | undefined;
  /** In a query's condition or a `WITH:` block, the item whose fields may be named bare. */
  subject: Value | undefined;
  subjectOrigin: Origin;
  resolver: Resolver | undefined;

  /** @param owns Whether a name first assigned here stays here. A loop's scope holds only its variable. */
  constructor(
    readonly run: Run,
    readonly parent?: Scope,
    private readonly owns = true,
    readonly account: Account = parent?.account ?? run.owed.root,
  ) {
    if (!owns)
      [this.evidence, this.subject, this.subjectOrigin] = [parent?.evidence, parent?.subject, parent?.subjectOrigin];
  }

  inner(account?: Account): Scope {
    return new Scope(this.run, this, false, account);
  }

  function(account?: Account): Scope {
    return new Scope(this.run, this, true, account);
  }

  /** Credits a check to the test, and to each call whose code holds it. */
  made(check: Node): void {
    this.account.made.add(check);
    this.parent?.made(check);
  }

  find(name: string): Value | undefined {
    return this.holder(name)?.variables.get(name)?.value;
  }

  /** As `find`, for an expression, which then shares the variable's origin. */
  read(name: string): Value | undefined {
    const holder = this.holder(name);
    const variable = holder?.variables.get(name);
    if (!variable) return undefined;
    const { provenance, shared } = this.run;
    provenance.add(holder?.exposed?.has(name) ? 'sdk' : variable.origin);
    provenance.add(shared.look(variable.value));
    return variable.value;
  }

  declare(name: string, value: Value, origin: Origin): void {
    this.variables.set(name, { value, origin });
  }

  /** Changes the nearest variable of that name, or else makes one in the enclosing function. */
  assign(name: string, value: Value, origin: Origin): void {
    (this.holder(name) ?? this.owner()).declare(name, value, origin);
  }

  /** What the SDK does decides this variable's value: as it is now or, if `lasting`, from now on. */
  expose(name: string, lasting: boolean): void {
    const holder = this.holder(name);
    const variable = holder?.variables.get(name);
    if (lasting) ((holder ?? this.owner()).exposed ??= new Set()).add(name);
    if (!variable) return;
    variable.origin = 'sdk';
    this.run.provenance.expose(variable.value);
  }

  resolve(name: string): Task<Value> | undefined {
    return this.resolver?.(name) ?? this.parent?.resolve(name);
  }

  private holder(name: string): Scope | undefined {
    return this.variables.has(name) ? this : this.parent?.holder(name);
  }

  private owner(): Scope {
    return this.owns || !this.parent ? this : this.parent.owner();
  }
}
