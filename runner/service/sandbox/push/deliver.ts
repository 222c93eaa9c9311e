import type { Channel } from '../channels/channel.js';
import { isMetachannel, plainChannelName } from '../channels/names.js';
import { notImplemented, ServiceError } from '../errors.js';
import type { PushRegistry, Recipient } from './registry.js';

interface PushHost {
  readonly push: PushRegistry;
  channel(name: string): Channel;
}

/** The channel of an `ablyChannel` recipient. Throws for one that no notification could be published on. */
export function recipientChannel(recipient: Recipient): string | undefined {
  if (recipient.transportType !== 'ablyChannel') return undefined;
  const name = plainChannelName(recipient.channel);
  if (isMetachannel(name)) throw new ServiceError('invalidChannelName', 'A push recipient cannot be a metachannel');
  return name;
}

/** Delivers to all of the recipients, or to none if one is out of the sandbox's reach. */
export function notify(app: PushHost, recipients: Recipient[], payload: unknown): void {
  const channels = recipients.map((recipient) => {
    const name = recipientChannel(recipient);
    if (name === undefined)
      throw notImplemented(`delivery over ${recipient.transportType}; use the ablyChannel transport`);
    return app.channel(name);
  });
  for (const channel of channels) channel.messages.announce('__ably_push__', JSON.stringify(payload));
}

/** Delivers a message's `extras.push` to those of the channel's push subscribers that are within reach. */
export function notifySubscribers(app: PushHost, name: string, payload: unknown): void {
  const subscriptions = [...app.push.subscriptions.values()].filter(({ channel }) => channel === name);
  const devices = new Set(subscriptions.flatMap((subscription) => app.push.devicesOf(subscription)));
  notify(app, [...devices].map(({ push }) => push.recipient).filter(recipientChannel), payload);
}
