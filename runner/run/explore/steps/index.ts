import { realtimeCalls } from './calls.js';
import { channelSteps } from './channel.js';
import { connectionSteps } from './connection.js';
import { presenceSteps } from './presence.js';
import { restCalls, restSteps } from './rest.js';
import type { CallStep, ServerStep } from './step.js';

export type { CallStep, PreparedCall, ServerStep, Turn } from './step.js';

/** The steps of each kind of client, but for those that move the clock. */
export const stepTables: Record<'realtime' | 'rest', Record<string, CallStep | ServerStep>> = {
  realtime: { ...realtimeCalls, ...connectionSteps, ...channelSteps, ...presenceSteps },
  rest: { ...restCalls, ...restSteps },
};

export const callNames = [...Object.keys(realtimeCalls), ...Object.keys(restCalls)];

/** What `step` may be in an invariant. */
export const stepNames = [
  ...Object.values(stepTables).flatMap((table) =>
    Object.entries(table).flatMap(([name, step]) => ('cues' in step && step.cues) || name),
  ),
  ...['start', 'time', 'overlap', 'elsewhere', 'healed', 'crash'],
];

/** What `variant` may be in an invariant. */
export const variants = [
  ...['400', '503', '500', '4xx', 'answer', 'unasked', 'resumed', 'not resumed', 'first', 'again'],
  ...['page', 'last page', 'restart', 'no cursor', 'leave during sync', 'own member with a reserved name'],
  ...['unknown member', 'known member', 'own member', 'synthesized'].flatMap((member) => [
    member,
    `leave of ${member}`,
  ]),
];
