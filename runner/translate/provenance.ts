import type { Task } from './task.js';
import { Dict, type Value } from './values/value.js';
import type { Origin } from './values/origin.js';

export type { Origin };

export const joined = (a: Origin, b: Origin): Origin => (b === 'sdk' ? b : (a ?? b));

export const isCollection = (value: Value): value is Dict | Value[] => value instanceof Dict || Array.isArray(value);

/** Visits a collection and those inside it, once each. Returning false leaves out what is inside one. */
export function eachCollection(value: Value, visit: (collection: Dict | Value[]) => boolean | void): void {
  if (!isCollection(value)) return;
  const found = new Set([value]);
  for (const each of found) {
    if (visit(each) === false) continue;
    for (const part of each instanceof Dict ? each.entries.values() : each) if (isCollection(part)) found.add(part);
  }
}

interface Contents {
  all: Origin;
  parts: Map<Value, Origin>;
}

/** Follows origins through expressions and collections. Variables keep theirs in their scope. */
export class Provenance {
  /** The origin of all that the expression in hand has read. */
  current: Origin;
  private readonly contents = new WeakMap<object, Contents>();
  private readonly exposed = new WeakSet<object>();

  add(origin: Origin): void {
    this.current = joined(this.current, origin);
  }

  /** Runs a task with its own account of what it reads. That joins the caller's only if the task throws. */
  *apart<Result>(task: Task<Result>): Task<[Result, Origin]> {
    let outer = this.current;
    this.current = undefined;
    try {
      return [yield* task, this.current];
    } catch (problem) {
      outer = joined(outer, this.current);
      throw problem;
    } finally {
      this.current = outer;
    }
  }

  /** As `apart`, but the caller has read it too. */
  *traced<Result>(task: Task<Result>): Task<[Result, Origin]> {
    const result = yield* this.apart(task);
    this.add(result[1]);
    return result;
  }

  /** The origin of what a collection holds. */
  within(value: Value): Origin {
    if (!isCollection(value)) return undefined;
    return this.exposed.has(value) ? 'sdk' : this.contents.get(value)?.all;
  }

  /** The origin of one part of a collection, which need not be that of its neighbours. */
  ofPart(holder: Value, key: Value): Origin {
    const parts = isCollection(holder) && !this.exposed.has(holder) ? this.contents.get(holder)?.parts : undefined;
    return parts?.has(key) ? parts.get(key) : this.within(holder);
  }

  /** `part` was put in `holder`. With no key, the other parts may have moved. */
  put(holder: Value, key: Value | undefined, part: Value, origin: Origin): void {
    if (!isCollection(holder)) return;
    const contents = this.contents.get(holder) ?? { all: undefined, parts: new Map() };
    this.contents.set(holder, contents);
    contents.all = joined(contents.all, joined(origin, this.within(part)));
    if (key === undefined) contents.parts.clear();
    else contents.parts.set(key, origin);
  }

  isExposed(value: Value): boolean {
    return isCollection(value) && this.exposed.has(value);
  }

  /** What the SDK does decides what this value holds. */
  expose(value: Value): void {
    if (isCollection(value) && this.exposed.has(value)) return;
    eachCollection(value, (collection) => void this.exposed.add(collection));
  }
}
