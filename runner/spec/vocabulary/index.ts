export {
  type ApiMember,
  apiType,
  type ApiType,
  apiTypeNames,
  builtBySdk,
  memberName,
  type ApiParameter,
  type Signature,
  type TypeRef,
} from './api.js';
export { parseSignature, parseType } from './api/notation.js';
export { enumKey, enumMember, enums, enumsWith, memberNumbered, wireNumber } from './enums.js';
