import type { TypeRef } from '../../spec/index.js';

export function alternatives(type: TypeRef | undefined): TypeRef[] {
  if (type === undefined) return [];
  return type.name === 'Union' ? type.args : [type];
}
