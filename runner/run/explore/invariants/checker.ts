import type { Cue } from '../model/cue.js';
import type { Scene } from '../model/scene.js';
import { type Subject, type Term, terms, type View } from '../terms/index.js';
import type { Plain } from '../walk/plain.js';
import { Lacking } from '../walk/stage.js';
import { compile, type Compiled, type Expectation, fault, holds } from './patterns.js';
import { type Area, areas, clientOf, type Invariant, testId } from './types.js';

export interface Test {
  name: string;
  term: Term;
  expect: Compiled;
}

export interface Rule {
  invariant: Invariant;
  when: Test[];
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

function viewsOf(subject: Subject, scene: Scene, cue: Cue): Partial<View>[] {
  const { connection, channels, ledger, stage } = scene;
  const base = { scene, cue };
  switch (subject) {
    case 'client':
      return [base];
    case 'attempt':
      return stage.seen.attempts.map((attempt) => ({ ...base, attempt }));
    case 'connection event':
      return connection.events.map((change) => ({ ...base, emitter: connection, change }));
    case 'channel':
      return channels.map((channel) => ({ ...base, channel }));
    case 'channel event':
      return channels.flatMap((channel) =>
        channel.events.map((change) => ({ ...base, channel, emitter: channel, change })),
      );
    case 'call':
      return ledger.calls
        .filter(({ over, timesSent }) => !over || timesSent > 0)
        .map((call) => ({
          ...base,
          call,
          channel: channels.find(({ variable }) => variable === call.channel) ?? channels[0],
        }));
    case 'submission':
      return ledger.submissions.map((submission) => ({
        ...base,
        submission,
        channel: channels.find(({ name }) => name === submission.message.channel) ?? channels[0],
      }));
    case 'request':
      return stage.seen.requests.map((request) => ({ ...base, request }));
  }
}

/** Undefined if the features spec leaves either side open. */
function matches({ term, expect }: Test, view: View): boolean | undefined {
  const actual = term.read(view);
  const expected = actual === undefined ? undefined : expect(view);
  return expected && holds(expected, actual!);
}

const slug = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]+/g, '-');

/** Holds each moment of a walk to the invariants. */
export class Checker {
  /** How many times each invariant has been checked, and what the SDK lacked. The caller empties them. */
  readonly checks = new Map<string, number>();
  readonly lacks = new Set<string>();
  readonly #rules: Rule[];
  readonly #byStep = new Map<string, Rule[]>();

  constructor(invariants: Invariant[]) {
    this.#rules = invariants.map((invariant) => {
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
        unless: invariant.unless.map(tests),
        then: tests(invariant.then),
      };
    });
  }

  /** `met` holds the checks that this walk has seen fail, since what has gone wrong may stay wrong. */
  check(scene: Scene, cue: Cue, met: Set<Test>): Breach[] {
    const breaches: Breach[] = [];
    const views = new Map<Subject, View[]>();
    for (const rule of this.#rulesFor(scene, cue)) {
      const { area, for: subject } = rule.invariant;
      if (scene.doubted.has(area)) continue;
      if (!views.has(subject)) views.set(subject, viewsOf(subject, scene, cue) as View[]);
      for (const view of views.get(subject)!) if (this.#applies(rule, view)) this.#hold(rule, view, met, breaches);
    }
    // Of one moment's breaches, those that follow from another's area are left out.
    const offCourse = breaches.filter(({ test, rule }) => !test.term.detail && !rule.invariant.survivable);
    const consequences = offCourse.flatMap(({ rule: { invariant } }) => dependents[invariant.area]);
    for (const area of consequences) scene.doubted.add(area);
    return breaches.filter(
      ({
        rule: {
          invariant: { area },
        },
      }) =>
        offCourse.every(
          ({ rule: { invariant: other } }) =>
            !dependents[other.area].includes(area) || dependents[area].includes(other.area),
        ),
    );
  }

  #rulesFor({ setup }: Scene, { step }: Cue): Rule[] {
    const key = `${setup.client} ${step}`;
    let rules = this.#byStep.get(key);
    if (!rules) {
      rules = this.#rules.filter(({ invariant }) => {
        const wanted = invariant.when.step;
        const named =
          typeof wanted === 'string' || Array.isArray(wanted) ? [wanted].flat() : step === 'crash' ? [] : [step];
        return (
          clientOf(invariant) === setup.client &&
          (named.includes(step) || (named.includes('elsewhere') && step !== 'crash'))
        );
      });
      this.#byStep.set(key, rules);
    }
    return rules;
  }

  #applies({ when, unless }: Rule, view: View): boolean {
    const applies = (): boolean =>
      when.every((test) => matches(test, view) === true) &&
      !unless.some((tests) => tests.every((test) => matches(test, view) !== false));
    return this.#unlessLacking(applies) ?? false;
  }

  #hold(rule: Rule, view: View, met: Set<Test>, breaches: Breach[]): void {
    const { invariant } = rule;
    for (const test of rule.then) {
      const expected = test.expect(view);
      const actual = expected && this.#unlessLacking(() => test.term.read(view));
      if (!expected || actual === undefined) continue;
      this.checks.set(invariant.id, (this.checks.get(invariant.id) ?? 0) + 1);
      if (holds(expected, actual)) continue;
      if (!met.has(test) || 'step' in invariant.when) {
        const facts = invariant.by.map((name) => [name, terms[clientOf(invariant)].get(name)!.read(view)] as const);
        const wrong = fault(expected, actual, test.term);
        // A step that the invariant names alone tells nothing apart.
        const told = facts.filter(([name, value]) => value !== null && invariant.when[name] !== value);
        const cause = [`${test.name}: ${wrong}`, ...told.map(([name, value]) => `${name}: ${value}`)].join('; ');
        const words = [
          test.name,
          wrong,
          ...told.map(([name, value]) => (typeof value === 'string' ? value : `${name} ${value}`)),
        ];
        breaches.push({ id: testId(invariant, slug(words.join(' '))), rule, view, test, expected, actual, cause });
      }
      met.add(test);
      // What an invariant expects later follows from what it expects first.
      if (!test.term.detail || test.term.list) return;
    }
  }

  #unlessLacking<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Lacking)) throw error;
      this.lacks.add(error.message);
      return undefined;
    }
  }
}
