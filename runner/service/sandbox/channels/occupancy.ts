import { Mode } from '../wire/constants.js';
import type { Subscriber } from './context.js';

interface Occupied {
  attachments: Set<Subscriber>;
  presence: { size: number };
}

const attachmentsWith =
  (mode: number) =>
  (channel: Occupied): number =>
    [...channel.attachments].filter(({ modes }) => modes & mode).length;

/** CHM2. */
export const metrics: Record<string, (channel: Occupied) => number> = {
  connections: (channel) => channel.attachments.size,
  publishers: attachmentsWith(Mode.PUBLISH),
  subscribers: attachmentsWith(Mode.SUBSCRIBE),
  presenceConnections: attachmentsWith(Mode.PRESENCE),
  presenceMembers: (channel) => channel.presence.size,
  presenceSubscribers: attachmentsWith(Mode.PRESENCE_SUBSCRIBE),
  objectPublishers: attachmentsWith(Mode.OBJECT_PUBLISH),
  objectSubscribers: attachmentsWith(Mode.OBJECT_SUBSCRIBE),
};

export function occupancyOf(channel: Occupied): Record<string, number> {
  return Object.fromEntries(Object.entries(metrics).map(([name, measure]) => [name, measure(channel)]));
}
