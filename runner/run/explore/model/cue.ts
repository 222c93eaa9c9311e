import type { Plain } from '../walk/plain.js';

/** What the walk did to begin a moment. */
export interface Cue {
  step: string;
  /** For an overlap: the step that it came in. */
  during?: string;
  /** The variable of the channel that it was aimed at. */
  channel?: string;
  /** The code of the error that it carried. */
  code?: number;
  /** The HTTP status of that error. */
  status?: number;
  resumed?: boolean;
  /** Which of the step's cases it was, where they fall under different clauses. */
  variant?: string;
  /** The messages that it carried, as a subscriber is to get them. */
  messages?: Record<string, Plain>[];
  /** The presence events that it is to cause: action, clientId and data. */
  events?: Plain[][];
  /** The members that it is to have entered again: clientId, data and id. */
  reentries?: Plain[][];
  /** A member has left during the sync that it belongs to. */
  membersLeft?: boolean;
  /** The channel of each automatic re-entry that it refused. */
  refused?: string[];
}

/** The step that began a moment, even if calls then overlapped it. */
export const stepOf = ({ during, step }: Cue): string => during ?? step;
