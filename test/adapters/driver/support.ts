import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import type { Datum } from '../../../runner/sdk/index.js';
import { packageRoot } from '../../../runner/support/package.js';

export const toyDriver = [process.execPath, join(packageRoot, 'test/adapters/driver/toy-driver.mjs')];

const schema = JSON.parse(readFileSync(join(packageRoot, 'schemas/driver-protocol.schema.json'), 'utf8'));
const ajv = new Ajv2020().addSchema(schema, 'protocol');

export function conforms(definition: string, json: unknown) {
  return ajv.validate(`protocol#/$defs/${definition}`, json);
}

const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('kind', '__proto__', 'fields'));
// JSON has one zero.
const number = fc.oneof(fc.maxSafeInteger(), fc.double()).map((value) => (value === 0 ? 0 : value));
const plain = { noNullPrototype: true };

/** The values that `echo` carries, and any others given. */
export function values(...others: fc.Arbitrary<unknown>[]) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.constant(null), fc.boolean(), number, text, fc.uint8Array(), ...others),
      fc.record({ kind: fc.constantFrom('time', 'duration'), ms: fc.integer({ min: 0, max: 4e12 }) }, plain),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.array(fc.tuple(text, tie('value')), { maxLength: 4 }).map((entries) => ({
        kind: 'record',
        fields: Object.fromEntries(entries),
      })),
    ),
  })).value as fc.Arbitrary<Datum>;
}

function running(pid: number) {
  try {
    process.kill(pid, 0);
    // A container may have no process that reaps orphans.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export async function ends(pid: number) {
  for (let turn = 0; turn < 400 && running(pid); turn++) await sleep(50);
  return !running(pid);
}
