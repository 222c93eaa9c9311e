import type { Emitter } from '../model/emitter.js';
import type { Plain } from '../walk/plain.js';
import { flag, memberOf, type Subject, type Terms, type View } from './term.js';

interface Kind {
  /** `connection` or `channel`, with which each term's name begins. */
  name: string;
  of: Subject[] | undefined;
  states: string[];
  stateType: string;
  pick(view: View): Emitter;
  code(view: View): string;
}

/** The terms that a connection and a channel have alike. */
export function emitterTerms({ name, of, states: values, stateType, pick, code }: Kind): Terms {
  const spell = memberOf(stateType);
  const events = (view: View): string => `${pick(view).variable}_events`;
  const changes = (view: View): string => `${events(view)}.filter(e => e.current != e.previous)`;
  const error = (view: View, member: string): Plain => {
    const { stage } = view.scene;
    return stage.read(stage.get(pick(view).handle, pick(view).type, 'errorReason'), 'ErrorInfo', member);
  };
  const reasons = (view: View): Plain[] => {
    const { stage } = view.scene;
    const emitter = pick(view);
    const given = emitter.events.map(({ datum }) => stage.get(datum, emitter.changeType, 'reason'));
    return given.filter((reason) => reason !== null).map((reason) => stage.read(reason, 'ErrorInfo', 'code'));
  };
  const updates = (view: View): number => view.scene.stage.heard(`${pick(view).variable}_updates`).length;
  const terms: Terms = {
    '': { values, spell, read: (view) => pick(view).state, code: (view) => `${code(view)}.state` },
    was: { values, read: (view) => pick(view).was },
    entered: { values, list: true, read: (view) => pick(view).entered },
    'last emitted': { values, read: (view) => pick(view).lastEmitted },
    changes: {
      values,
      spell,
      list: true,
      read: (view) => pick(view).entered,
      code: (view) => `${changes(view)}.map(e => e.current)`,
    },
    updates: { count: true, detail: true, read: updates, code: (view) => `length(${pick(view).variable}_updates)` },
    repeats: {
      count: true,
      detail: true,
      read: (view) => pick(view).events.length - pick(view).entered.length - updates(view),
      code: (view) =>
        `length(${events(view)}.filter(e => e.current == e.previous)) - length(${pick(view).variable}_updates)`,
    },
    'emitted its state': {
      values: flag,
      read: (view) =>
        pick(view).state === pick(view).was || pick(view).events.some(({ current }) => current === pick(view).state),
      code: (view) => `(${code(view)}.state IN [${spell(pick(view).was)}] + ${events(view)}.map(e => e.current))`,
    },
    reasons: {
      list: true,
      detail: true,
      read: reasons,
      code: (view) => `${events(view)}.filter(e => e.reason IS NOT null).map(e => e.reason.code)`,
    },
    'has error': {
      values: flag,
      detail: true,
      read: (view) => view.scene.stage.get(pick(view).handle, pick(view).type, 'errorReason') !== null,
      code: (view) => `(${code(view)}.errorReason IS NOT null)`,
    },
    error: { detail: true, read: (view) => error(view, 'code'), code: (view) => `${code(view)}.errorReason.code` },
    'error status': {
      detail: true,
      read: (view) => error(view, 'statusCode'),
      code: (view) => `${code(view)}.errorReason.statusCode`,
    },
  };
  return Object.fromEntries(Object.entries(terms).map(([word, term]) => [`${name} ${word}`.trim(), { of, ...term }]));
}
