import type { MockConnection, PendingRequest } from '../../../network/index.js';
import type { Call } from '../model/calls.js';
import type { ChannelModel } from '../model/channel.js';
import type { Cue } from '../model/cue.js';
import type { Change, Emitter } from '../model/emitter.js';
import type { Submission } from '../model/ledger.js';
import type { Scene } from '../model/scene.js';
import type { Plain } from '../walk/plain.js';

export const subjects = [
  'client',
  'attempt',
  'connection event',
  'channel',
  'channel event',
  'call',
  'submission',
  'request',
] as const;
export type Subject = (typeof subjects)[number];

/** One subject in one moment. It has the members that the subjects of the term being read give it. */
export interface View {
  scene: Scene;
  cue: Cue;
  channel: ChannelModel;
  call: Call;
  emitter: Emitter;
  change: Change;
  attempt: MockConnection;
  submission: Submission;
  request: PendingRequest;
}

/** A word of the invariants: a fact that the walk knows or, with `code`, an observation of the SDK. */
export interface Term {
  /** The subjects that have it. By default all. */
  of?: Subject[];
  /** Undefined where the features spec leaves it open. An invariant says nothing then. */
  read(view: View): Plain | undefined;
  /** The words that it may be, or hold. */
  values?: readonly (string | boolean)[];
  /** Its value may be a list, so a list in an invariant is not a choice of values. */
  list?: boolean;
  /** The pseudocode that reads it in a found test, and any statements that must come first. */
  code?(view: View): string;
  first?(view: View): string[];
  /** In place of an ASSERT: the statements that check for one of these values. */
  statements?(view: View, allowed: string[]): string[];
  /** A value as pseudocode, if that is not its literal. */
  spell?(value: Plain): string;
  /** It is a count, so a cause tells too many from too few. */
  count?: boolean;
  /** A wrong value leaves the SDK on course, so the walk goes on checking. */
  detail?: boolean;
}

export type Terms = Record<string, Term>;

export const flag = [true, false];

export const withChannel: Subject[] = ['channel', 'channel event', 'call', 'submission'];

/** Spells a member of an enumeration, or a list of them. */
export function memberOf(type: string): (value: Plain) => string {
  const spell = (value: Plain): string =>
    Array.isArray(value) ? `[${value.map(spell).join(', ')}]` : `${type}.${String(value).toLowerCase()}`;
  return spell;
}
