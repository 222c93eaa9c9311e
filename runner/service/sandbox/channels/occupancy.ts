import { Mode } from '../wire/constants.js';
import type { Channel } from './channel.js';

const attachmentsWith =
  (mode: number) =>
  (channel: Channel): number =>
    [...channel.attachments].filter(({ modes }) => modes & mode).length;

/** CHM2. */
export const metrics: Record<string, (channel: Channel) => number> = {
  connections: (channel) => channel.attachments.size,
  publishers: attachmentsWith(Mode.PUBLISH),
  subscribers: attachmentsWith(Mode.SUBSCRIBE),
  presenceConnections: attachmentsWith(Mode.PRESENCE),
  presenceMembers: (channel) => channel.presence.size,
  presenceSubscribers: attachmentsWith(Mode.PRESENCE_SUBSCRIBE),
  objectPublishers: attachmentsWith(Mode.OBJECT_PUBLISH),
  objectSubscribers: attachmentsWith(Mode.OBJECT_SUBSCRIBE),
};

export function occupancyOf(channel: Channel): Record<string, number> {
  return Object.fromEntries(Object.entries(metrics).map(([name, measure]) => [name, measure(channel)]));
}
