import { z } from 'zod';
import type { Apps } from '../apps/apps.js';
import { authenticate } from '../auth/authenticate.js';
import { channelFor } from '../channels/access.js';
import { compileFilter } from '../channels/filter.js';
import { parseChannelName } from '../channels/names.js';
import { ServiceError } from '../errors.js';
import { Action, Flag } from '../wire/constants.js';
import { optional, text, validate } from '../wire/validate.js';
import { operationOfMode, parseAttachOptions } from './attach-options.js';
import { Attachment } from './attachment.js';
import type { Connection } from './connection.js';
import { acknowledge, publishers } from './publish.js';
import type { Transport } from './transport.js';

const frameSchema = z.looseObject({
  // An encoder that omits zeros sends a HEARTBEAT without an action.
  action: z.int().default(Action.HEARTBEAT),
  id: text,
  channel: text,
  channelSerial: text,
  msgSerial: optional(z.int().nonnegative()),
  flags: optional(z.int()),
  params: optional(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String))),
  auth: optional(z.object({ accessToken: text })),
});

export type Frame = z.infer<typeof frameSchema>;

export interface Session {
  apps: Apps;
  connection: Connection;
  transport: Transport;
}

type Handler = (frame: Frame, session: Session) => Promise<void> | void;

const handlers: Record<number, Handler> = {
  [Action.HEARTBEAT]: ({ id }, { transport }) => transport.send({ action: Action.HEARTBEAT, id }),
  [Action.PING]: ({ id }, { transport }) => transport.send({ action: Action.PONG, id }),
  [Action.PONG]: () => {},
  [Action.CLOSE]: (_frame, { connection }) => connection.dispose({ action: Action.CLOSED }),
  [Action.DISCONNECT]: (_frame, { connection }) => connection.disconnect(),
  [Action.ATTACH]: attach,
  [Action.DETACH](frame, { connection, transport }) {
    connection.detach(channelOf(frame));
    transport.send({ action: Action.DETACHED, channel: frame.channel });
  },
  [Action.SYNC]: (frame, { connection }) => connection.attachments.get(channelOf(frame))?.syncPresence(),
  [Action.OBJECT_SYNC]: (frame, { connection }) => connection.attachments.get(channelOf(frame))?.syncObjects(),
  async [Action.AUTH]({ auth }, { apps, connection, transport }) {
    const principal = await authenticate(apps, { token: auth?.accessToken });
    if (connection.transport === transport) connection.reauthorize(principal);
  },
};

/** Throws what is fatal to the connection. */
export function handleFrame(value: unknown, session: Session): Promise<void> | void {
  const frame = validate(frameSchema, value, 'protocol message', 'protocol');
  const publisher = publishers[frame.action];
  if (publisher) return acknowledge(publisher, frame, session);
  const handler = handlers[frame.action];
  if (!handler) throw new ServiceError('protocol', `A client cannot send the action ${frame.action}`);
  return handler(frame, session);
}

function channelOf({ channel, action }: Frame): string {
  if (channel === undefined) throw new ServiceError('protocol', `The action ${action} needs a channel`);
  return channel;
}

async function attach(frame: Frame, { connection, transport }: Session): Promise<void> {
  const { flags = 0, channelSerial } = frame;
  const name = channelOf(frame);
  try {
    const { params, filter } = parseChannelName(name);
    const options = parseAttachOptions({ ...params, ...frame.params }, flags);
    if (filter !== undefined) {
      options.filter = await compileFilter(filter);
      options.modes = options.modes.filter((mode) => mode === 'SUBSCRIBE');
      if (connection.transport !== transport) return;
    }
    const channel = channelFor(connection.principal, name, ...options.modes.map((mode) => operationOfMode[mode]));
    const previous = connection.attachments.get(name);
    const attachment = new Attachment(connection, transport, channel, name, options);
    connection.attach(attachment);

    const continuing = previous?.live ?? false;
    if (channelSerial) attachment.resume(channelSerial);
    else attachment.start({ continuing, rewind: !continuing && !(flags & Flag.ATTACH_RESUME) });
    channel.occupancyChanged();
  } catch (error) {
    connection.failChannel(name, error);
  }
}
