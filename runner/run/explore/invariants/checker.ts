import type { Cue } from '../model/cue.js';
import type { Scene } from '../model/scene.js';
import { type Term, terms, type View } from '../terms/index.js';
import type { Plain } from '../walk/plain.js';
import { Blocked, Lacking, Raised } from '../walk/stage.js';
import { compile, type Compiled, type Expectation, fault, holds } from './patterns.js';
import { type Area, areas, clientOf, type Invariant, testId } from './types.js';
import { viewsOf } from './views.js';

export interface Test {
  name: string;
  term: Term;
  expect: Compiled;
}

export interface Rule {
  invariant: Invariant;
  when: Test[];
  /** Those of `when` that are still to be tried. */
  open: Test[];
  unless: Test[][];
  then: Test[];
}

/** An invariant that does not hold for one subject in one moment. */
export interface Breach {
  id: string;
  rule: Rule;
  view: View;
  test: Test;
  expected: Expectation;
  actual: Plain;
  /** What tells this cause from the invariant's others, in words. */
  cause: string;
}

/** Once the SDK is off course in one area, a breach in these would be only a consequence. */
const dependents: Record<Area, readonly Area[]> = {
  connection: areas,
  auth: areas,
  rest: areas,
  channel: ['channel', 'publishing', 'presence'],
  publishing: ['publishing', 'presence'],
  presence: ['presence'],
};

/** Undefined if the features spec leaves either side open. */
function matches({ term, expect }: Test, view: View): boolean | undefined {
  const actual = term.read(view);
  const expected = actual === undefined ? undefined : expect(view);
  return expected && holds(expected, actual!);
}

const momentTerms = ['connection was', 'connection', 'connection entered'];

const slug = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]+/g, '-');

/** An invariant of one step is exact, and comes before one that holds at all times. */
const rank = ({ area, when }: Invariant): number => areas.indexOf(area) * 2 + (namesSteps(when.step) ? 0 : 1);

const namesSteps = (pattern: unknown): pattern is string | string[] =>
  typeof pattern === 'string' || Array.isArray(pattern);

/** What tells a cause from the invariant's others. The first fact that is true names a situation, and is enough. */
function distinctions({ by, when, area }: Invariant, view: View): [string, Plain][] {
  const facts = by.map((name): [string, Plain] => [name, terms[clientOf({ area })].get(name)!.read(view) ?? null]);
  const situation = facts.find(([, value]) => value === true);
  if (situation) return [situation];
  return facts.filter(([name, value]) => value !== null && value !== false && when[name] !== value);
}

/** Holds each moment of a walk to the invariants. */
export class Checker {
  /** How many times each invariant has been checked, and what the SDK lacked. The caller empties them. */
  readonly checks = new Map<string, number>();
  readonly lacks = new Set<string>();
  readonly #rules: Rule[];
  readonly #byMoment = new Map<string, Rule[]>();

  constructor(invariants: Invariant[]) {
    this.#rules = invariants
      .toSorted((a, b) => rank(a) - rank(b))
      .map((invariant) => {
        const known = terms[clientOf(invariant)];
        const tests = (patterns: Invariant['when']): Test[] =>
          Object.entries(patterns).map(([name, pattern]) => ({
            name,
            term: known.get(name)!,
            expect: compile(pattern, known.get(name)!, known),
          }));
        return {
          invariant,
          when: tests(invariant.when),
          open: [],
          unless: invariant.unless.map(tests),
          then: tests(invariant.then),
        };
      });
  }

  /** `met` holds the checks that this walk has seen fail, since what has gone wrong may stay wrong. */
  check(scene: Scene, cue: Cue, met: Set<Test>): Breach[] {
    const breaches: Breach[] = [];
    const views: Record<string, View[]> = {};
    for (const rule of this.#rulesFor(scene, cue)) {
      const { area, for: subject, when, survivable } = rule.invariant;
      const exact = 'step' in when && when.step !== 'healed' && when.step !== 'overlap';
      if (exact && scene.reentered) continue;
      if (scene.doubted.size > 0 && scene.doubted.has(area)) continue;
      const kind = subject === 'call' && when.step === 'healed' ? 'any call' : subject;
      for (const view of (views[kind] ??= viewsOf(kind, scene, cue))) {
        // A call that overlapped another is held only to what is true at all times.
        const { call } = view;
        if (call && (call.faulted || (call.overlapped && exact))) continue;
        if (!this.#applies(rule, view) || this.#holds(rule, view, met, breaches)) continue;
        if (call) call.faulted = true;
        if (survivable) continue;
        for (const dependent of dependents[area]) scene.doubted.add(dependent);
        break;
      }
    }
    return breaches;
  }

  /** The rules that may apply, less the conditions that are the same in every such moment. */
  #rulesFor(scene: Scene, cue: Cue): Rule[] {
    const { step } = cue;
    const { connection, setup } = scene;
    const key = scene.realtime
      ? `${step} ${connection.was} ${connection.state} ${connection.entered.slice(0, 4)}`
      : step;
    let rules = this.#byMoment.get(key);
    if (rules) return rules;
    const [view] = viewsOf('client', scene, cue);
    rules = this.#rules.flatMap((rule) => {
      const { invariant } = rule;
      if (clientOf(invariant) !== setup.client) return [];
      if (step === 'crash')
        return 'crashed' in invariant.then || 'blocked' in invariant.then ? { ...rule, open: rule.when } : [];
      const fixed = rule.when.filter(
        ({ name }) => momentTerms.includes(name) && !JSON.stringify(invariant.when[name]).includes('$'),
      );
      const stepTest = rule.when.find(({ name }) => name === 'step');
      const steps = stepTest?.expect(view!);
      if (steps && !holds(steps, step) && !holds(steps, 'elsewhere')) return [];
      return fixed.every((test) => matches(test, view!))
        ? { ...rule, open: rule.when.filter((test) => !fixed.includes(test)) }
        : [];
    });
    if (!scene.realtime || connection.entered.length < 4) this.#byMoment.set(key, rules);
    return rules;
  }

  #applies({ open, unless }: Rule, view: View): boolean {
    try {
      for (const test of open) if (matches(test, view) !== true) return false;
      return !unless.some((tests) => tests.every((test) => matches(test, view) !== false));
    } catch (error) {
      return this.#noteLack(error) ?? false;
    }
  }

  /** Adds any breaches. False if the SDK is off course, and not just wrong in a detail. */
  #holds(rule: Rule, view: View, met: Set<Test>, breaches: Breach[]): boolean {
    const { invariant } = rule;
    for (const test of rule.then) {
      const expected = test.expect(view);
      const actual = expected && this.#read(test.term, view);
      if (!expected || actual === undefined) continue;
      this.checks.set(invariant.id, (this.checks.get(invariant.id) ?? 0) + 1);
      if (holds(expected, actual)) continue;
      if (!met.has(test) || namesSteps(invariant.when.step) || view.call) {
        const told = [[test.name, fault(expected, actual, test.term)], ...distinctions(invariant, view)];
        const cause = told.map(([name, value]) => (value === true ? name : `${name}: ${value}`)).join('; ');
        const words = told.map(([name, value], index) =>
          value === true ? name : index > 0 && typeof value === 'string' ? value : `${name} ${value}`,
        );
        breaches.push({ id: testId(invariant, slug(words.join(' '))), rule, view, test, expected, actual, cause });
      }
      met.add(test);
      // What an invariant expects later follows from what it expects first.
      if (!test.term.detail || test.term.list) return test.term.detail === true;
    }
    return true;
  }

  #read(term: Term, view: View): Plain | undefined {
    try {
      return term.read(view);
    } catch (error) {
      if (error instanceof Raised || error instanceof Blocked) return 'unreadable';
      return this.#noteLack(error);
    }
  }

  #noteLack(error: unknown): undefined {
    if (!(error instanceof Lacking)) throw error;
    this.lacks.add(error.message);
  }
}
