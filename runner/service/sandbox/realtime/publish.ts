import type { App } from '../apps/app.js';
import { channelFor } from '../channels/access.js';
import { publishAnnotations } from '../channels/annotations.js';
import type { Channel } from '../channels/channel.js';
import { editMessage } from '../channels/edits.js';
import type { Origin } from '../channels/events.js';
import { errorInfo, ServiceError } from '../errors.js';
import { weight } from '../memory/measure.js';
import { parseObjectMessages } from '../objects/parse.js';
import { Action, Mode, type ModeName } from '../wire/constants.js';
import { since } from '../wire/dialect.js';
import { parseDrafts } from '../wire/items.js';
import { operationOfMode } from './attach-options.js';
import type { Connection } from './connection.js';
import type { Frame, Session } from './frames.js';

/** Publishes a frame's items and gives their serials. */
type Publisher = (frame: Frame, session: Session, origin: Origin<App>) => string[];

export const publishers: Record<number, Publisher> = {
  [Action.MESSAGE](frame, { connection }, origin) {
    const drafts = parseDrafts(frame.messages, 'messages');
    const [first] = drafts;
    if (first?.action && drafts.length === 1) return editMessage(frame.channel ?? '', first, origin).serials;
    return writable(connection, frame, 'PUBLISH').messages.publish(drafts, origin).serials;
  },
  [Action.PRESENCE](frame, { connection }, origin) {
    const channel = writable(connection, frame, 'PRESENCE');
    if (!connection.attachments.has(frame.channel ?? '')) {
      throw new ServiceError('presenceWithoutAttachment', `Presence needs channel "${frame.channel}" to be attached`);
    }
    channel.presence.publish(parseDrafts(frame.presence, 'presence'), { ...origin, connectionId: connection.id });
    return [];
  },
  [Action.ANNOTATION](frame, { connection }, origin) {
    const channel = writable(connection, frame, 'ANNOTATION_PUBLISH');
    return publishAnnotations(channel, parseDrafts(frame.annotations, 'annotations'), origin).serials;
  },
  [Action.OBJECT](frame, { connection, transport }, origin) {
    const { objects } = writable(connection, frame, 'OBJECT_PUBLISH');
    const requests = parseObjectMessages(frame.state, transport.dialect.version);
    return objects.publish(origin, (apply) => requests.forEach(apply)).serials;
  },
};

export function acknowledge(publish: Publisher, frame: Frame, session: Session): void {
  const { connection, transport } = session;
  const { msgSerial } = frame;
  if (msgSerial === undefined) throw new ServiceError('protocol', `The action ${frame.action} needs a msgSerial`);

  let answer = connection.answers.get(String(msgSerial));
  if (!answer) {
    try {
      if (frame.params?._forceNack === 'true') throw new ServiceError('forcedNack', 'Refused because of _forceNack');
      const origin = {
        principal: connection.principal,
        connectionId: connection.id,
        id: `${connection.id}:${msgSerial}`,
      };
      const serials = publish(frame, session, origin);
      answer = {
        action: Action.ACK,
        res: transport.dialect.version >= since.publishResults ? [{ serials }] : undefined,
      };
    } catch (error) {
      answer = { action: Action.NACK, error: errorInfo(error) };
    }
    connection.answers.add(String(msgSerial), answer, weight(answer));
  }
  transport.acknowledge({ ...answer, msgSerial, count: 1 });
}

/** Publishing needs the capability and, on an attached channel, the mode. */
function writable(connection: Connection, { channel: name = '' }: Frame, mode: ModeName): Channel {
  const channel = channelFor(connection.principal, name, operationOfMode[mode]);
  const attachment = connection.attachments.get(name);
  if (attachment && !(attachment.modes & Mode[mode])) {
    throw new ServiceError('modeNotRequested', `Channel "${name}" was attached without the ${mode} mode`);
  }
  return channel;
}
