import { ServiceError } from '../errors.js';
import { entriesOf } from './live-object.js';
import type { LiveObject, Lookup, ObjectData } from './types.js';

/** Keys are separated by dots, and `\.` is a dot within a key. */
export function parsePath(path: string): string[] {
  return path === '' ? [] : path.split(/(?<!\\)\./).map((key) => key.replaceAll('\\.', '.'));
}

/** The object that a value refers to, unless it is missing or deleted. */
export function referent(lookup: Lookup, { objectId }: ObjectData): LiveObject | undefined {
  const object = objectId === undefined ? undefined : lookup(objectId);
  return object?.deletedAt === undefined ? object : undefined;
}

/** The values at a path, in which `*` stands for every key of one map. */
export function valuesAt(lookup: Lookup, start: string, keys: string[]): ObjectData[] {
  let values: ObjectData[] = [{ objectId: start }];
  for (const key of keys) {
    values = objectsAmong(lookup, values).flatMap((object) => {
      const entries = entriesOf(object);
      return key === '*' ? [...entries.values()] : (entries.get(key) ?? []);
    });
  }
  values = values.filter((value) => value.objectId === undefined || referent(lookup, value));
  if (!values.length) throw new ServiceError('pathMatchedNothing', `Nothing is at the path "${keys.join('.')}"`);
  return values;
}

export function objectsAmong(lookup: Lookup, values: ObjectData[]): LiveObject[] {
  return [...new Set(values.flatMap((value) => referent(lookup, value) ?? []))];
}
