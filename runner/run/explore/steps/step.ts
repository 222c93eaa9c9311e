import type { ChannelModel } from '../model/channel.js';
import type { Cue } from '../model/cue.js';
import type { Scene } from '../model/scene.js';

/** What a step has to work with. A REST walk has no `channel`. */
export interface Turn {
  scene: Scene;
  channel: ChannelModel;
  /** Takes one of a step's variants. The first is the plainest. */
  pick<Item>(items: readonly Item[]): Item;
}

interface Weighed {
  /** How likely the step is next, against the others. Zero where the protocol does not allow it. */
  weight(scene: Scene, channel: ChannelModel): number;
}

/** Something that the server or the network does. */
export interface ServerStep extends Weighed {
  /** Healing takes it, in its plainest variant, whenever this holds. */
  owed?(scene: Scene, channel: ChannelModel): boolean;
  /** The names that it may have in an invariant, if not just its own. */
  cues?: string[];
  take(turn: Turn): Omit<Cue, 'step'> & { step?: string };
}

/** A call of the application's. It is prepared when the step is taken, and may be made later, inside a listener. */
export interface CallStep extends Weighed {
  /** It may be made back to back with another, or inside a listener. */
  overlaps?: boolean;
  prepare(turn: Turn): PreparedCall;
}

export interface PreparedCall {
  /** The variable that a found test keeps its future in, if it has one. */
  variable?: string;
  channel?: string;
  code(): string;
  make(): void;
}
