import { mockBuiltins } from './mocks/builtins.js';
import { pushBuiltins } from './mocks/push.js';
import type { RunningTest } from '../running-test.js';
import type { Value } from '../values/value.js';
import { credentialBuiltins } from './credentials.js';
import { encodingBuiltins } from './encodings.js';
import { generalBuiltins } from './general.js';
import { libraryFunctions, promiseType } from './library/functions.js';
import { intrinsics } from './library/intrinsics.js';
import { namespaceBuiltins, otherSpellings } from './library/spellings.js';
import { objectsBuiltins } from './objects.js';
import { serviceBuiltins } from './service.js';
import type { Builtin } from './table.js';
import { templateBuiltins } from './templates.js';
import { timeBuiltins } from './time.js';

let table: Map<string, Builtin> | undefined;

const find = (name: string): Builtin | undefined => builtins().get(name);
const library = { ...libraryFunctions, ...otherSpellings(find) };
const libraryNames = new Set(Object.keys(library).flatMap((names) => names.split(' ')));

/** Whether the name is a built-in only where it is called, and only if no helper defines it. */
export const isLibraryFunction = (name: string): boolean => libraryNames.has(name);

function builtins(): Map<string, Builtin> {
  if (table) return table;
  const groups = [
    library,
    intrinsics,
    promiseType,
    namespaceBuiltins(find),
    generalBuiltins,
    encodingBuiltins,
    timeBuiltins,
    templateBuiltins,
    mockBuiltins,
    pushBuiltins,
    credentialBuiltins,
    serviceBuiltins,
    objectsBuiltins,
  ];
  return (table = new Map(
    groups
      .flatMap(Object.entries<Builtin>)
      .flatMap(([names, make]) => names.split(' ').map((name): [string, Builtin] => [name, make])),
  ));
}

export function builtinNames(): string[] {
  return [...builtins().keys()].filter((name) => !name.startsWith('<'));
}

export function isBuiltin(name: string): boolean {
  return builtins().has(name);
}

export function builtin(run: RunningTest, name: string): Value | undefined {
  return builtins().get(name)?.(run, name);
}
