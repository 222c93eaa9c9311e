import { createHash } from 'node:crypto';
import { z } from 'zod';
import { ServiceError } from '../errors.js';
import { decode } from '../wire/codec.js';
import { ObjectAction } from '../wire/constants.js';
import { since } from '../wire/dialect.js';
import { parseBase64 } from '../wire/items.js';
import { jsonObject, optional, text, validate } from '../wire/validate.js';
import { ROOT } from './live-object.js';
import type { CreateOperation, LiveObject, ObjectData, Operation, OperationRequest } from './types.js';

function isJson(source: string): boolean {
  try {
    JSON.parse(source);
    return true;
  } catch {
    return false;
  }
}

const objectData = z
  .object({
    objectId: optional(z.string().regex(/^(root|(map|counter):[\w-]+@\d+)$/)),
    boolean: optional(z.boolean()),
    bytes: optional(z.union([z.instanceof(Buffer), z.string().transform(parseBase64)])),
    number: optional(z.number()),
    string: text,
    json: optional(z.string().refine(isJson, 'not JSON')),
    encoding: text,
  })
  .refine(
    (data) => Object.entries(data).filter(([name, value]) => name !== 'encoding' && value !== undefined).length === 1,
    {
      message: 'exactly one of objectId, boolean, bytes, number, string and json is needed',
    },
  );

const withObjectId = optional(z.object({ initialValue: z.string(), nonce: z.string() }));
const mapCreate = z.object({
  semantics: optional(z.literal([0, 'LWW'])),
  entries: optional(z.record(z.string(), z.object({ data: objectData }))),
});
const counterCreate = z.object({ count: optional(z.number()) });

/** OOP3, as REST and protocol version 6 spell it. */
export const payloads = z.object({
  mapCreate: optional(mapCreate),
  mapCreateWithObjectId: withObjectId,
  mapSet: optional(z.object({ key: z.string(), value: objectData })),
  mapRemove: optional(z.object({ key: z.string() })),
  counterCreate: optional(counterCreate),
  counterCreateWithObjectId: withObjectId,
  counterInc: optional(z.object({ number: z.number() })),
});

export type Payloads = z.infer<typeof payloads>;

const olderPayloads = z.object({
  mapOp: optional(z.object({ key: z.string(), data: optional(objectData) })),
  counterOp: optional(z.object({ amount: z.number() })),
  initialValue: text,
  nonce: text,
});

const objectMessages = z
  .array(
    z.object({
      clientId: text,
      extras: optional(jsonObject),
      operation: z.looseObject({ action: z.int().default(0), objectId: z.string() }),
    }),
  )
  .min(1);

export function check<T>(schema: z.ZodType<T>, value: unknown): T {
  return validate(schema, value, 'object operation', 'invalidObjectMessage');
}

export function objectIdFor(
  type: LiveObject['type'],
  initialValue: string,
  nonce: string,
  time: number | string,
): string {
  return `${type}:${createHash('sha256').update(`${initialValue}:${nonce}`).digest('base64url')}@${time}`;
}

export function parseObjectMessages(state: unknown, version: number): OperationRequest[] {
  return check(objectMessages, state).map(({ operation: given, ...message }) => {
    const { objectId, action } = given;
    if (action === ObjectAction.MAP_CLEAR && objectId === ROOT)
      return { ...message, operation: { action: 'MAP_CLEAR', objectId } };
    const operation =
      version >= since.namedObjectPayloads
        ? operationOn(objectId, check(payloads, given))
        : olderOperationOn(objectId, action, check(olderPayloads, given));
    if (!operation || ObjectAction[operation.action] !== action) {
      throw new ServiceError(
        'invalidObjectMessage',
        `A client cannot send the object action ${action} with that payload`,
      );
    }
    return { ...message, operation };
  });
}

/** The operation for every payload but the creations that leave the id to the service. */
export function operationOn(objectId: string, given: Payloads): Operation | undefined {
  const { mapSet, mapRemove, counterInc, mapCreateWithObjectId, counterCreateWithObjectId } = given;
  if (mapSet) return { action: 'MAP_SET', objectId, ...mapSet };
  if (mapRemove) return { action: 'MAP_REMOVE', objectId, ...mapRemove };
  if (counterInc) return { action: 'COUNTER_INC', objectId, amount: counterInc.number };
  if (mapCreateWithObjectId) return creation('map', objectId, provenValue('map', objectId, mapCreateWithObjectId));
  return (
    counterCreateWithObjectId &&
    creation('counter', objectId, provenValue('counter', objectId, counterCreateWithObjectId))
  );
}

function olderOperationOn(
  objectId: string,
  action: number,
  given: z.infer<typeof olderPayloads>,
): Operation | undefined {
  const { mapOp, counterOp, initialValue, nonce } = given;
  if (mapOp?.data) return { action: 'MAP_SET', objectId, key: mapOp.key, value: mapOp.data };
  if (mapOp) return { action: 'MAP_REMOVE', objectId, key: mapOp.key };
  if (counterOp) return { action: 'COUNTER_INC', objectId, amount: counterOp.amount };
  if (initialValue === undefined || nonce === undefined) return undefined;
  const type = action === ObjectAction.MAP_CREATE ? 'map' : 'counter';
  return creation(type, objectId, check(z.looseObject({}), provenValue(type, objectId, { initialValue, nonce }))[type]);
}

export function creation(type: LiveObject['type'], objectId: string, value: unknown): CreateOperation {
  if (type === 'counter') return { action: 'COUNTER_CREATE', objectId, count: check(counterCreate, value).count ?? 0 };
  const entries = Object.entries(check(mapCreate, value).entries ?? {});
  return { action: 'MAP_CREATE', objectId, entries: new Map(entries.map(([key, { data }]) => [key, data])) };
}

/** RTO14: the initial value, once the id is seen to be its hash. */
function provenValue(
  type: LiveObject['type'],
  objectId: string,
  proof: { initialValue: string; nonce: string },
): unknown {
  if (objectId !== objectIdFor(type, proof.initialValue, proof.nonce, /@(\d+)$/.exec(objectId)?.[1] ?? 0)) {
    throw new ServiceError('invalidObjectMessage', `The id "${objectId}" does not match the initial value and nonce`);
  }
  return decode(Buffer.from(proof.initialValue), 'json', 'invalidObjectMessage');
}

/** OM3. */
export function operationSize({ operation, clientId = '', extras }: OperationRequest): number {
  const dataSize = ({ boolean, number, bytes, string, json }: ObjectData): number =>
    boolean !== undefined ? 1 : number !== undefined ? 8 : Buffer.byteLength(bytes ?? string ?? json ?? '');
  const envelope = clientId.length + (extras ? JSON.stringify(extras).length : 0);
  switch (operation.action) {
    case 'MAP_CREATE':
      return [...operation.entries].reduce((sum, [key, data]) => sum + key.length + dataSize(data), envelope);
    case 'MAP_SET':
      return envelope + operation.key.length + dataSize(operation.value);
    case 'MAP_REMOVE':
      return envelope + operation.key.length;
    case 'COUNTER_CREATE':
    case 'COUNTER_INC':
      return envelope + 8;
    case 'MAP_CLEAR':
    case 'OBJECT_DELETE':
      return envelope;
  }
}
