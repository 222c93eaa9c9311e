import { z } from 'zod';
import { check } from './parse.js';

const older = z.looseObject({
  operation: z.enum(['MAP_CREATE', 'MAP_SET', 'MAP_REMOVE', 'COUNTER_CREATE', 'COUNTER_INC']),
  data: z.record(z.string(), z.unknown()).default({}),
});

/** A REST operation of the form `{operation: 'MAP_SET', data}` with a named payload. Any other is left as it is. */
export function withNamedPayload(request: unknown): unknown {
  if (typeof request !== 'object' || request === null || !('operation' in request)) return request;
  const { operation, data, ...rest } = check(older, request);
  switch (operation) {
    case 'MAP_CREATE': {
      const entries = Object.fromEntries(Object.entries(data).map(([key, value]) => [key, { data: value }]));
      return { ...rest, mapCreate: { entries } };
    }
    case 'MAP_SET':
      return { ...rest, mapSet: data };
    case 'MAP_REMOVE':
      return { ...rest, mapRemove: data };
    case 'COUNTER_CREATE':
      return { ...rest, counterCreate: { count: data.number } };
    case 'COUNTER_INC':
      return { ...rest, counterInc: data };
  }
}
