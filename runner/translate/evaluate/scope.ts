import type { Expression, Span } from '../../spec/index.js';
import type { Run } from '../run.js';
import type { Task } from '../task.js';
import type { Value } from '../values/value.js';

/** What a check has compared so far, for the message if it fails. */
export interface Evidence {
  last?: { node: Expression; at: Span; actual: Value; expected?: Value };
}

/** Gives the task that makes a value for a name that no scope holds, if it knows the name. */
export type Resolver = (name: string) => Task<Value> | undefined;

export class Scope {
  private readonly variables = new Map<string, Value>();
  /** Set inside a check. */
  evidence: Evidence | undefined;
  /** In a query's condition or a `WITH:` block, the item whose fields may be named bare. */
  subject: Value | undefined;
  resolver: Resolver | undefined;

  /** @param owns Whether a name first assigned here stays here. A loop's scope holds only its variable. */
  constructor(
    readonly run: Run,
    readonly parent?: Scope,
    private readonly owns = true,
  ) {
    if (!owns) [this.evidence, this.subject] = [parent?.evidence, parent?.subject];
  }

  inner(): Scope {
    return new Scope(this.run, this, false);
  }

  function(): Scope {
    return new Scope(this.run, this);
  }

  find(name: string): Value | undefined {
    const value = this.variables.get(name);
    return value === undefined ? this.parent?.find(name) : value;
  }

  declare(name: string, value: Value): void {
    this.variables.set(name, value);
  }

  /** Changes the nearest variable of that name, or else makes one in the enclosing function. */
  assign(name: string, value: Value): void {
    const here = this.variables.has(name) || (this.owns && this.parent?.find(name) === undefined);
    if (here) this.declare(name, value);
    else this.parent?.assign(name, value);
  }

  resolve(name: string): Task<Value> | undefined {
    return this.resolver?.(name) ?? this.parent?.resolve(name);
  }
}
