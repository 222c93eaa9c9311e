import { z } from 'zod';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import type { Allowance } from '../memory/allowance.js';
import { weight } from '../memory/measure.js';
import { jsonObject, optional, text } from '../wire/validate.js';

const address = z.string().min(1);

/** An address on a push transport. `ablyChannel` is Ably's transport for tests (RSH1a). */
export const recipientSchema = z.discriminatedUnion('transportType', [
  z.looseObject({ transportType: z.literal('apns'), deviceToken: address }),
  z.looseObject({ transportType: z.literal(['fcm', 'gcm']), registrationToken: address }),
  z.looseObject({ transportType: z.literal('web'), targetUrl: address }),
  z.looseObject({ transportType: z.literal('ablyChannel'), channel: address }),
]);

export const deviceSchema = z.object({
  id: address,
  clientId: text,
  platform: z.enum(['android', 'ios', 'browser']),
  formFactor: z.enum(['phone', 'tablet', 'desktop', 'tv', 'watch', 'car', 'embedded', 'other']),
  metadata: optional(jsonObject),
  deviceSecret: text,
  push: z.object({ recipient: recipientSchema }),
});

export const subscriptionSchema = z
  .object({ channel: address, deviceId: text, clientId: text })
  .refine(({ deviceId, clientId }) => !deviceId !== !clientId, 'exactly one of deviceId and clientId is needed');

export type Recipient = z.infer<typeof recipientSchema>;
export type Device = z.infer<typeof deviceSchema> & { identityToken: string };
export type Subscription = z.infer<typeof subscriptionSchema>;

export function subscriptionKey({ channel, deviceId, clientId }: Subscription): string {
  return JSON.stringify([channel, deviceId || '', clientId || '']);
}

export class PushRegistry {
  readonly devices = new Map<string, Device>();
  readonly subscriptions = new Map<string, Subscription>();

  constructor(private readonly allowance: Allowance) {}

  device(id: string): Device {
    const device = this.devices.get(id);
    if (!device) throw new ServiceError('notFound', `No device "${id}" is registered`);
    return device;
  }

  saveDevice(device: Device): void {
    this.save(this.devices, device.id, device);
  }

  subscribe(subscription: Subscription): void {
    if (subscription.deviceId) this.device(subscription.deviceId);
    this.save(this.subscriptions, subscriptionKey(subscription), subscription);
  }

  removeDevices(unwanted: (device: Device) => boolean): void {
    for (const device of this.devices.values()) if (unwanted(device)) this.remove(this.devices, device.id);
    this.unsubscribe(({ deviceId }) => !!deviceId && !this.devices.has(deviceId));
  }

  unsubscribe(unwanted: (subscription: Subscription) => boolean): void {
    for (const [key, subscription] of this.subscriptions)
      if (unwanted(subscription)) this.remove(this.subscriptions, key);
  }

  devicesOf({ deviceId, clientId }: { deviceId?: string; clientId?: string }): Device[] {
    return [...this.devices.values()].filter((device) =>
      deviceId ? device.id === deviceId : device.clientId === clientId,
    );
  }

  private remove(records: Map<string, unknown>, key: string): void {
    this.allowance.adjust(-weight(records.get(key)));
    records.delete(key);
  }

  private save<T>(records: Map<string, T>, key: string, record: T): void {
    if (JSON.stringify(record).length > limits.messageSize) {
      throw new ServiceError('tooLarge', `A push record has at most ${limits.messageSize} bytes`);
    }
    if (!records.has(key) && records.size >= limits.pushRecordsPerApp) {
      throw new ServiceError(
        'limitReached',
        `An app has at most ${limits.pushRecordsPerApp} devices, and as many subscriptions`,
      );
    }
    this.allowance.take(weight(record) - weight(records.get(key)));
    records.set(key, record);
  }
}
