import { z } from 'zod';
import { channelFor } from '../channels/access.js';
import { ServiceError } from '../errors.js';
import { randomId } from '../identifiers.js';
import { limits } from '../limits.js';
import { countOf, entriesOf, existing, ROOT } from '../objects/live-object.js';
import { withNamedPayload } from '../objects/older-rest.js';
import { check, creation, objectIdFor, operationOn, payloads } from '../objects/parse.js';
import { objectsAmong, parsePath, referent, valuesAt } from '../objects/paths.js';
import { mapValues, renderData } from '../objects/render.js';
import type { LiveObject, Lookup, ObjectData, Operation } from '../objects/types.js';
import type { Dialect } from '../wire/dialect.js';
import { asList, jsonObject, optional, text } from '../wire/validate.js';
import { type Call, created, originOf, type Reply, type Routes } from './route.js';

const restOperation = payloads.extend({ id: text, objectId: text, path: text, extras: optional(jsonObject) });
const restOperations = z.array(restOperation).min(1);

export const objectRoutes: Routes = {
  'GET /channels/:channel/object': (call, channel) => read(call, channel, ROOT),
  'GET /channels/:channel/object/:id': read,
  'POST /channels/:channel/object': write,
  'POST /channels/:channel/objects': write,
};

function write(call: Call, name: string): Reply {
  const channel = channelFor(call.principal, name, 'object-publish');
  const requests = check(restOperations, asList(call.body).map(withNamedPayload));
  const origin = originOf(call);
  const ids = requests.map(({ id }) => id);
  const result = channel.once('object', ids, (id = origin.id) =>
    channel.objects.publish({ ...origin, id }, (apply, lookup) => {
      for (const request of requests) {
        for (const operation of operationsFor(request, lookup)) apply({ operation, extras: request.extras });
      }
    }),
  );
  return created({ messageId: result.id, channel: name, objectIds: result.objectIds });
}

function operationsFor(request: z.infer<typeof restOperation>, lookup: Lookup): Operation[] {
  const { objectId, path, mapCreate, counterCreate, counterInc } = request;
  const named = payloads.keyof().options.filter((name) => request[name]);
  if (named.length !== 1) {
    const choices = payloads.keyof().options.join(', ');
    throw new ServiceError('invalidObjectMessage', `An operation has exactly one of ${choices}`);
  }
  if (objectId !== undefined && (path !== undefined || mapCreate || counterCreate)) {
    throw new ServiceError('invalidObjectMessage', 'An objectId cannot go with a path, a mapCreate or a counterCreate');
  }
  if (mapCreate || counterCreate) {
    const type = mapCreate ? 'map' : 'counter';
    const create = (): Operation =>
      creation(type, objectIdFor(type, '', randomId(16), Date.now()), mapCreate ?? counterCreate);
    if (path === undefined) return [create()];
    const keys = parsePath(path);
    const key = keys.pop();
    if (key === undefined || key === '*')
      throw new ServiceError('invalidObjectPath', 'A new object needs a key at the end of its path');
    return objectsAt(lookup, keys, 'map').flatMap((parent): Operation[] => {
      const child = create();
      return [child, { action: 'MAP_SET', objectId: parent, key, value: { objectId: child.objectId } }];
    });
  }
  if (objectId === undefined && path === undefined) {
    throw new ServiceError('objectTargetMissing', 'The operation needs an objectId or a path');
  }
  const targets =
    objectId === undefined ? objectsAt(lookup, parsePath(path ?? ''), counterInc ? 'counter' : 'map') : [objectId];
  return targets.flatMap((target) => operationOn(target, request) ?? []);
}

function objectsAt(lookup: Lookup, keys: string[], type: LiveObject['type']): string[] {
  const objects = objectsAmong(lookup, valuesAt(lookup, ROOT, keys)).filter((object) => object.type === type);
  if (!objects.length) throw new ServiceError('invalidObjectPath', `No ${type} is at the path "${keys.join('.')}"`);
  return objects.map(({ id }) => id);
}

function read({ principal, query, dialect }: Call, name: string, id: string): Reply {
  const { lookup } = channelFor(principal, name, 'object-subscribe').objects;
  const keys = parsePath(query.get('path') ?? '');
  if (keys.includes('*')) throw new ServiceError('invalidObjectPath', 'A path to read cannot have a wildcard');
  const [value] = valuesAt(lookup, existing(lookup, id).id, keys);
  return { body: view(value as ObjectData, lookup, dialect, query.get('compact') !== 'false') };
}

/** An object inside itself, or too deep to encode, appears as a reference. */
function view(start: ObjectData, lookup: Lookup, dialect: Dialect, compact: boolean): unknown {
  let budget = 10 * limits.objectsPerChannel;
  const visit = (data: ObjectData, ancestors: string[]): unknown => {
    if (--budget < 0) throw new ServiceError('objectLimit', 'The object is too large to read at once; give a path');
    const object = referent(lookup, data);
    if (!object) {
      const leaf = renderData(data, dialect);
      return compact ? (leaf.boolean ?? leaf.number ?? leaf.string ?? leaf.bytes ?? leaf.json) : leaf;
    }
    const objectId = object.id;
    if (object.type === 'counter')
      return compact ? countOf(object) : { objectId, counter: { data: { number: countOf(object) } } };
    if (ancestors.includes(objectId) || ancestors.length >= limits.objectViewDepth) return { objectId };
    const visible = [...entriesOf(object)].filter(
      ([, value]) => value.objectId === undefined || referent(lookup, value),
    );
    const entries = mapValues(new Map(visible), (value) => {
      const child = visit(value, [...ancestors, objectId]);
      return compact ? child : { data: child };
    });
    return compact ? entries : { objectId, map: { semantics: 'LWW', entries } };
  };
  return visit(start, []);
}
