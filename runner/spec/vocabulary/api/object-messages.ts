import { all, type TypeTable } from './notation.js';

const withObjectId = all('String', '!initialValue !nonce');

/** ObjectMessage and its parts, as an SDK holds them: `json` is the value itself, and `bytes` are bytes. */
export const objectMessageTypes: TypeTable = {
  ObjectMessage: {
    data: true,
    members: {
      ...all('String', 'id clientId connectionId serial siteCode'),
      ...all('Time', 'timestamp serialTimestamp'),
      extras: 'Json',
      operation: 'ObjectOperation',
      object: 'ObjectState',
    },
  },
  // In an operation that the SDK made, `mapCreate` and `counterCreate` are the payloads that it retains (RTLMV4j5,
  // RTLCV4g5). In one that a spec makes, those go in `derivedFrom`.
  ObjectOperation: {
    data: true,
    members: {
      '!action': 'ObjectOperationAction',
      '!objectId': 'String',
      mapCreate: 'MapCreate',
      mapSet: 'MapSet',
      mapRemove: 'MapRemove',
      counterCreate: 'CounterCreate',
      counterInc: 'CounterInc',
      mapCreateWithObjectId: 'MapCreateWithObjectId',
      counterCreateWithObjectId: 'CounterCreateWithObjectId',
      ...all('Json', 'objectDelete mapClear'),
    },
  },
  MapCreate: { data: true, members: { semantics: 'ObjectsMapSemantics', entries: 'Dict<ObjectsMapEntry>' } },
  MapSet: { data: true, members: { '!key': 'String', value: 'ObjectData' } },
  MapRemove: { data: true, members: { '!key': 'String' } },
  CounterCreate: { data: true, members: { count: 'Number' } },
  CounterInc: { data: true, members: { number: 'Number' } },
  MapCreateWithObjectId: { data: true, members: { ...withObjectId, '~derivedFrom': 'MapCreate' } },
  CounterCreateWithObjectId: { data: true, members: { ...withObjectId, '~derivedFrom': 'CounterCreate' } },
  ObjectState: {
    data: true,
    members: {
      '!objectId': 'String',
      siteTimeserials: 'Dict<String>',
      tombstone: 'Bool',
      createOp: 'ObjectOperation',
      map: 'ObjectsMap',
      counter: 'ObjectsCounter',
    },
  },
  ObjectsMap: { data: true, extends: 'MapCreate', members: { clearTimeserial: 'String' } },
  ObjectsCounter: { data: true, members: { count: 'Number' } },
  ObjectsMapEntry: {
    data: true,
    members: {
      ...all('Time', 'serialTimestamp tombstonedAt'),
      tombstone: 'Bool',
      timeserial: 'String',
      data: 'ObjectData',
    },
  },
  ObjectData: {
    data: true,
    members: {
      ...all('String', 'objectId encoding string'),
      boolean: 'Bool',
      bytes: 'Bytes',
      number: 'Number',
      json: 'Json',
    },
  },
};
