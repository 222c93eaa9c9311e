import { SITE_CODE } from '../identifiers.js';
import { footprint } from '../memory/measure.js';
import { ObjectAction } from '../wire/constants.js';
import { type Dialect, since } from '../wire/dialect.js';
import { pagesOf } from '../wire/pages.js';
import type { LiveObject, MapEntry, ObjectData, ObjectMessage, Operation } from './types.js';

const LWW = 0;

export function renderData(
  data: ObjectData,
  { format }: Dialect,
): Omit<ObjectData, 'bytes'> & { bytes?: Buffer | string } {
  return format === 'json' && data.bytes ? { ...data, bytes: data.bytes.toString('base64') } : data;
}

export function mapValues<T>(map: ReadonlyMap<string, T>, render: (value: T) => unknown): Record<string, unknown> {
  return Object.fromEntries(Array.from(map, ([key, value]) => [key, render(value)]));
}

export function renderObjectMessage(message: ObjectMessage, dialect: Dialect): object {
  const operation = renderOperation(message.operation, dialect);
  return { ...message, operation, siteCode: SITE_CODE, serialTimestamp: message.timestamp };
}

/** RTO5f2: a map that is larger than a message comes in parts, the first of which has its creation. */
export function renderObjectStates(object: LiveObject, dialect: Dialect): object[] {
  const renderEntry = ({ data, serial, timestamp }: MapEntry): object =>
    data
      ? { timeserial: serial, tombstone: false, data: renderData(data, dialect) }
      : { timeserial: serial, tombstone: true, serialTimestamp: timestamp };
  const createOp = object.creation && renderOperation(object.creation, dialect);
  const state = (content: object, index = 0): object => ({
    serialTimestamp: object.deletedAt,
    object: {
      objectId: object.id,
      siteTimeserials: object.serial ? { [SITE_CODE]: object.serial } : {},
      tombstone: object.deletedAt !== undefined,
      createOp: index === 0 ? createOp : undefined,
      [object.type]: content,
    },
  });
  if (object.type === 'counter') return [state({ count: object.increments })];

  const entries = Array.from(object.entries, ([key, entry]) => [key, renderEntry(entry)]);
  const parts = dialect.version < since.partialObjectSync ? [entries] : pagesOf(entries, { used: footprint(createOp) });
  return parts.map((part, index) =>
    state({ semantics: LWW, entries: Object.fromEntries(part), clearTimeserial: object.clearedAt }, index),
  );
}

function renderOperation(operation: Operation, dialect: Dialect): object {
  const [current, older] = spellings(operation, dialect);
  const payload = dialect.version >= since.namedObjectPayloads ? current : older;
  return { action: ObjectAction[operation.action], objectId: operation.objectId, ...payload };
}

function spellings(operation: Operation, dialect: Dialect): [current: object, older: object] {
  switch (operation.action) {
    case 'MAP_CREATE': {
      const map = {
        semantics: LWW,
        entries: mapValues(operation.entries, (data) => ({ data: renderData(data, dialect) })),
      };
      return [{ mapCreate: map }, { map }];
    }
    case 'MAP_SET': {
      const [{ key }, data] = [operation, renderData(operation.value, dialect)];
      return [{ mapSet: { key, value: data } }, { mapOp: { key, data } }];
    }
    case 'MAP_REMOVE':
      return [{ mapRemove: { key: operation.key } }, { mapOp: { key: operation.key } }];
    case 'COUNTER_CREATE':
      return [{ counterCreate: { count: operation.count } }, { counter: { count: operation.count } }];
    case 'COUNTER_INC':
      return [{ counterInc: { number: operation.amount } }, { counterOp: { amount: operation.amount } }];
    case 'MAP_CLEAR':
      return [{ mapClear: {} }, {}];
    case 'OBJECT_DELETE':
      return [{ objectDelete: {} }, {}];
  }
}
