import { callTerms } from './calls.js';
import { channelTerms, eventTerms } from './channel.js';
import { connectionTerms, stepTerms } from './connection.js';
import { presenceTerms } from './presence.js';
import { restTerms } from './rest.js';
import type { Terms } from './term.js';

export { type Subject, subjects, type Term, type View } from './term.js';

const needNoConnection = [
  'call',
  'made',
  'ended',
  'outcome',
  'error code',
  'error status',
  'readable error',
  'token requests',
];

const realtime: Terms = {
  ...stepTerms,
  ...connectionTerms,
  ...eventTerms,
  ...channelTerms,
  ...callTerms,
  ...presenceTerms,
};
const rest: Terms = {
  ...stepTerms,
  ...restTerms,
  ...Object.fromEntries(needNoConnection.map((name) => [name, realtime[name]!])),
};

/** The words of the invariants, for each kind of client. */
export const terms = { realtime: new Map(Object.entries(realtime)), rest: new Map(Object.entries(rest)) };
