import type { Operation } from '../auth/capability.js';
import { identityOf, type Issuer, type Principal } from '../auth/principal.js';
import { ServiceError } from '../errors.js';
import type { Channel } from './channel.js';
import type { ChannelRules } from './context.js';
import { isMetachannel, parseChannelName } from './names.js';

/** An app, as a client that asks for one of its channels sees it. */
export interface ChannelDirectory extends Issuer {
  rulesFor(name: string): ChannelRules;
  channel(name: string): Channel;
}

const metachannelOperations: Operation[] = ['subscribe', 'history', 'channel-metadata'];

/** A filtered channel is for subscribing, by those who may subscribe to all of it or to `[filter]name`. */
export function permits(principal: Principal, operation: Operation, given: string): boolean {
  const { name, filter } = parseChannelName(given);
  if (filter !== undefined) {
    return (
      operation === 'subscribe' &&
      [name, `[filter]${name}`].some((each) => principal.capability.allows(operation, each))
    );
  }
  if (isMetachannel(name) && !metachannelOperations.includes(operation)) return false;
  return principal.capability.allows(operation, name);
}

/** The channel, if the principal may do at least one of the operations on it. */
export function channelFor(principal: Principal<ChannelDirectory>, given: string, ...operations: Operation[]): Channel {
  const { name, filter } = parseChannelName(given);
  if (!operations.some((operation) => permits(principal, operation, given))) {
    if (filter !== undefined && !operations.includes('subscribe')) {
      throw new ServiceError('notPermitted', `A filtered channel can only be subscribed to; use "${name}" itself`);
    }
    const needed = [...new Set(operations)].join(' or ');
    throw new ServiceError('notPermitted', `These credentials do not permit ${needed} on channel "${name}"`);
  }
  const { app } = principal.key;
  if (app.rulesFor(name).authenticated && identityOf(principal) === undefined) {
    throw new ServiceError('unidentified', `Only identified clients may use channel "${name}"`);
  }
  return app.channel(name);
}
