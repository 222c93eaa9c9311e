import { z } from 'zod';
import { authorOf, identityOf, sameSecret } from '../auth/principal.js';
import { issueDeviceToken } from '../auth/tokens.js';
import { plainChannelName } from '../channels/names.js';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { notify, recipientChannel } from '../push/deliver.js';
import {
  type Device,
  deviceSchema,
  type PushRegistry,
  recipientSchema,
  type Subscription,
  subscriptionKey,
  subscriptionSchema,
} from '../push/registry.js';
import { checkPublishSize } from '../wire/items.js';
import { jsonObject, validate } from '../wire/validate.js';
import { matching, page } from './pagination.js';
import { type Call, created, noContent, type Routes } from './route.js';

const deviceFilters = { deviceId: ({ id }: Device) => id, clientId: ({ clientId }: Device) => clientId };
const subscriptionFilters = {
  channel: ({ channel }: Subscription) => channel,
  deviceId: ({ deviceId }: Subscription) => deviceId,
  clientId: ({ clientId }: Subscription) => clientId,
};
const registeredRecipient = z.union([
  z.object({ deviceId: z.string().min(1) }),
  z.object({ clientId: z.string().min(1) }),
]);
const payloadFields = ['notification', 'data', 'apns', 'fcm', 'gcm', 'web'];
const mostItems = limits.pushRecordsPerApp;

export const pushRoutes: Routes = {
  'POST /push/publish'(call) {
    const registry = asAdmin(call);
    const { recipient, ...payload } = validate(jsonObject, call.body, 'push notification');
    if (!payloadFields.some((field) => payload[field])) {
      throw new ServiceError('badRequest', `A push notification needs one of ${payloadFields.join(', ')}`);
    }
    checkPublishSize(1, JSON.stringify(payload).length);
    const registered = registeredRecipient.safeParse(recipient).data;
    if (registered && 'deviceId' in registered) registry.device(registered.deviceId);
    const recipients = registered
      ? registry.devicesOf(registered).map(({ push }) => push.recipient)
      : [validate(recipientSchema, recipient, 'push recipient')];
    notify(call.principal.key.app, recipients, payload);
    return noContent;
  },

  'GET /push/deviceRegistrations'(call) {
    const devices = [...asAdmin(call).devices.values()].filter(matching(call.query, deviceFilters));
    return page(call, devices, { key: ({ id }) => id, render: describe, mostItems });
  },
  'DELETE /push/deviceRegistrations'(call) {
    const deviceId = call.query.get('deviceId');
    (deviceId ? asAdminOrDevice(call, deviceId) : asAdmin(call)).removeDevices(requiredFilter(call, deviceFilters));
    return noContent;
  },
  'POST /push/deviceRegistrations'(call) {
    const device = register(call, call.body);
    return created({ ...describe(device), deviceIdentityToken: { token: device.identityToken } });
  },
  'GET /push/deviceRegistrations/:id': (call, id) => ({ body: describe(asAdminOrDevice(call, id).device(id)) }),
  'PUT /push/deviceRegistrations/:id'(call, id) {
    const details = { id, ...validate(jsonObject, call.body, 'device') };
    if (details.id !== id)
      throw new ServiceError('invalidBody', 'The id of the device differs from the one in the URL');
    return { body: describe(register(call, details)) };
  },
  'PATCH /push/deviceRegistrations/:id'(call, id) {
    const current = asAdminOrDevice(call, id).device(id);
    return { body: describe(register(call, { ...current, ...validate(jsonObject, call.body, 'device'), id })) };
  },
  'DELETE /push/deviceRegistrations/:id'(call, id) {
    asAdminOrDevice(call, id).removeDevices((device) => device.id === id);
    return noContent;
  },

  'GET /push/channelSubscriptions'(call) {
    const registry = asSubscriber(call, Object.fromEntries(call.query));
    // With concatFilters a subscription matches by its device or by its client.
    const { channel, ...owners } = subscriptionFilters;
    const either = (item: Subscription): boolean =>
      Object.entries(owners).some(([name, field]) => call.query.get(name) === field(item));
    const concatenated =
      call.query.get('concatFilters') === 'true' && Object.keys(owners).some((name) => call.query.get(name));
    const subscriptions = [...registry.subscriptions.values()]
      .filter(matching(call.query, { channel }))
      .filter(concatenated ? either : matching(call.query, owners));
    return page(call, subscriptions, { key: subscriptionKey, render: (subscription) => subscription, mostItems });
  },
  'POST /push/channelSubscriptions'(call) {
    const subscription = validate(subscriptionSchema, call.body, 'push subscription');
    const registry = asSubscriber(call, subscription);
    if (!call.principal.key.app.rulesFor(plainChannelName(subscription.channel)).pushEnabled) {
      throw new ServiceError(
        'notPermitted',
        `Channel "${subscription.channel}" is not in a namespace with pushEnabled`,
      );
    }
    registry.subscribe(subscription);
    return created(subscription);
  },
  'DELETE /push/channelSubscriptions'(call) {
    asSubscriber(call, Object.fromEntries(call.query)).unsubscribe(requiredFilter(call, subscriptionFilters));
    return noContent;
  },
  'GET /push/channels'(call) {
    const names = new Set(Array.from(asAdmin(call).subscriptions.values(), ({ channel }) => channel));
    return page(call, [...names], { key: (name) => name, render: (name) => name, mostItems });
  },
};

function describe({ id, clientId, platform, formFactor, metadata, deviceSecret, push }: Device): object {
  return { id, clientId, platform, formFactor, metadata, deviceSecret, push: { ...push, state: 'ACTIVE' } };
}

function register(call: Call, body: unknown): Device {
  const { capability, key } = call.principal;
  const details = validate(deviceSchema, body, 'device', 'badRequest');
  const earlier = key.app.push.devices.get(details.id);
  if (earlier) asAdminOrDevice(call, details.id);
  if (!capability.allows('push-admin')) {
    if (!bearsDeviceToken(call, details.id)) capability.require('push-subscribe');
    details.clientId = authorOf(call.principal, details.clientId);
  }
  recipientChannel(details.push.recipient);
  const device = { ...details, identityToken: earlier?.identityToken ?? issueDeviceToken(key, details.clientId) };
  key.app.push.saveDevice(device);
  return device;
}

function requiredFilter<T>({ query }: Call, fields: Record<string, (item: T) => unknown>): (item: T) => boolean {
  const names = Object.keys(fields);
  if (!names.some((name) => query.get(name)))
    throw new ServiceError('invalidParameter', `Give one of ${names.join(', ')}`);
  return matching(query, fields);
}

function asAdmin({ principal }: Call, channel?: string): PushRegistry {
  principal.capability.require('push-admin', channel);
  return principal.key.app.push;
}

/** RSH6: a device proves itself with its identity token or its secret. A wrong proof is refused, whoever gives it. */
function provesDevice({ principal, headers }: Call, id: string): boolean {
  const [token, secret] = [headers['x-ably-devicetoken'], headers['x-ably-devicesecret']];
  const device = principal.key.app.push.devices.get(id);
  if (!device || (token ?? secret) === undefined) return false;
  const [given, expected] = token === undefined ? [secret, device.deviceSecret] : [token, device.identityToken];
  if (expected && sameSecret(String(given), expected)) return true;
  throw new ServiceError('invalidCredential', `The device token or secret is not that of the device "${id}"`);
}

/** ably-js updates and removes its registration with the identity token in place of its own credentials. */
function bearsDeviceToken({ principal, credentials: { token } }: Call, id: string): boolean {
  return token !== undefined && token === principal.key.app.push.devices.get(id)?.identityToken;
}

function asAdminOrDevice(call: Call, id: string, channel?: string): PushRegistry {
  const { capability, key } = call.principal;
  if (channel === undefined && bearsDeviceToken(call, id)) return key.app.push;
  return provesDevice(call, id) && capability.allows('push-subscribe', channel) ? key.app.push : asAdmin(call, channel);
}

/** `push-subscribe` is enough for a caller's own device or clientId. */
function asSubscriber(call: Call, { channel, deviceId, clientId }: Partial<Subscription>): PushRegistry {
  const { principal } = call;
  const ownClient = !!clientId && clientId === identityOf(principal);
  if (deviceId) return !clientId || ownClient ? asAdminOrDevice(call, deviceId, channel) : asAdmin(call, channel);
  return ownClient && principal.capability.allows('push-subscribe', channel)
    ? principal.key.app.push
    : asAdmin(call, channel);
}
