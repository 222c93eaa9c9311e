import { ServiceError } from '../errors.js';
import type { LiveObject, Lookup, ObjectData, ObjectMessage } from './types.js';

export const ROOT = 'root';

export function emptyObject(id: string, type: LiveObject['type']): LiveObject {
  return { id, type, entries: new Map(), increments: 0 };
}

export function existing(lookup: Lookup, id: string): LiveObject {
  const object = lookup(id);
  if (!object) throw new ServiceError('objectNotFound', `The channel has no object "${id}"`);
  if (object.deletedAt !== undefined) throw new ServiceError('objectDeleted', `The object "${id}" has been deleted`);
  return object;
}

export function entriesOf({ creation, entries }: LiveObject): Map<string, ObjectData> {
  const current = new Map(creation?.action === 'MAP_CREATE' ? creation.entries : []);
  for (const [key, { data }] of entries) {
    if (data) current.set(key, data);
    else current.delete(key);
  }
  return current;
}

export function countOf({ creation, increments }: LiveObject): number {
  return (creation?.action === 'COUNTER_CREATE' ? creation.count : 0) + increments;
}

/** The object after an operation. One site orders all operations, so the newest write always wins. */
export function applied(lookup: Lookup, { operation, serial, timestamp }: ObjectMessage): LiveObject {
  const { objectId, action } = operation;
  const type = action.startsWith('MAP') ? 'map' : 'counter';
  if (action === 'MAP_CREATE' || action === 'COUNTER_CREATE') {
    // The id is a hash of the initial value, so a second creation repeats the first.
    return { ...(lookup(objectId) ?? { ...emptyObject(objectId, type), creation: operation }), serial };
  }
  const object = existing(lookup, objectId);
  if (action === 'OBJECT_DELETE') return { ...emptyObject(objectId, object.type), serial, deletedAt: timestamp };
  if (object.type !== type)
    throw new ServiceError('invalidObjectMessage', `${action} does not apply to a ${object.type}`);
  if (action === 'COUNTER_INC') {
    const next = { ...object, serial, increments: object.increments + operation.amount };
    if (!Number.isFinite(countOf(next))) throw new ServiceError('objectLimit', 'The counter would overflow');
    return next;
  }
  if (action === 'MAP_CLEAR') return { ...emptyObject(objectId, 'map'), serial, clearedAt: serial };
  const data = action === 'MAP_SET' ? operation.value : undefined;
  return { ...object, serial, entries: new Map(object.entries).set(operation.key, { data, serial, timestamp }) };
}
