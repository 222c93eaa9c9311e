import { mockBuiltins } from './mocks/builtins.js';
import type { RunningTest } from '../running-test.js';
import type { Value } from '../values/value.js';
import { credentialBuiltins } from './credentials.js';
import { encodingBuiltins } from './encodings.js';
import { generalBuiltins } from './general.js';
import { objectsBuiltins } from './objects.js';
import { serviceBuiltins } from './service.js';
import type { Builtin } from './table.js';
import { templateBuiltins } from './templates.js';
import { timeBuiltins } from './time.js';

let table: Map<string, Builtin> | undefined;

function builtins(): Map<string, Builtin> {
  const groups = [
    generalBuiltins,
    encodingBuiltins,
    timeBuiltins,
    templateBuiltins,
    mockBuiltins,
    credentialBuiltins,
    serviceBuiltins,
    objectsBuiltins,
  ];
  return (table ??= new Map(
    groups
      .flatMap(Object.entries<Builtin>)
      .flatMap(([names, make]) => names.split(' ').map((name): [string, Builtin] => [name, make])),
  ));
}

export function builtinNames(): string[] {
  return [...builtins().keys()];
}

export function isBuiltin(name: string): boolean {
  return builtins().has(name);
}

export function builtin(run: RunningTest, name: string): Value | undefined {
  return builtins().get(name)?.(run, name);
}
