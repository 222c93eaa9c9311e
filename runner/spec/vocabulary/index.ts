export {
  apiType,
  apiTypeNames,
  isDeclaredMember,
  builtBySdk,
  hintForMember,
  memberName,
  unknownMemberMessage,
  useVocabulary,
} from './api.js';
export type { ApiMember, ApiType } from './api-types.js';
export type { Vocabulary } from './declarations.js';
export { enumKey, enumMember, enums, enumsWith, memberNumbered, wireNumber } from './enums.js';
export { type ApiParameter, parseSignature, parseType, type Signature, type TypeRef } from './notation.js';
