export { readFixture } from './builtins/encodings.js';
export { builtinNames, isBuiltin } from './builtins/index.js';
export { builtinShapes } from './builtins/methods.js';
export { networkShape } from './builtins/mocks/builtins.js';
export { pushStorageShape } from './builtins/mocks/push.js';
export { urlShape } from './builtins/mocks/common.js';
export { attemptShape, httpShape, requestShape } from './builtins/mocks/http.js';
export { connectionShape, websocketShape } from './builtins/mocks/websocket.js';
export { proxySession } from './builtins/service.js';
export { Pacer } from './clock/pacer.js';
export { World } from './clock/world.js';
export { readableMethods } from './evaluate/expressions.js';
export { bareMember } from './evaluate/names.js';
export { plainTypes } from './evaluate/type-tests.js';
export type { executeTest } from './execute-test.js';
export { assemble, type Program } from './program.js';
export { Stop } from './stop.js';
export { casesTable, columnNamed } from './test-cases.js';
export { requireMemberOf } from './values/enumerations.js';
export { bind } from './values/native.js';
export { type Access, argumentOf, calleeName, Code } from './resolve/code.js';
export { faultsOf } from './resolve/resolve.js';
export { harnessTypes, type HarnessType } from './resolve/harness-types.js';
export {
  alternatives,
  bind as bindSignature,
  is,
  itemOf,
  memberOf,
  membersOf,
  type Type,
} from './resolve/type-refs.js';
export { unknownMember, unknownNames, wrongArguments } from './resolve/unknown-names.js';
