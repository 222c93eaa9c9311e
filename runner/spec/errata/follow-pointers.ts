import type { SpecFile, SpecTest, TestPart } from '../types.js';
import { editBlocks } from './edit-blocks.js';
import { includes } from './select.js';
import { Misfit, type Pointer } from './types.js';

/** Makes the tests that `test` points at its parts. `read` gives a file with its own errata applied. */
export async function followPointers(
  test: SpecTest,
  pointers: Pointer[],
  read: (file: string) => Promise<SpecFile | undefined>,
): Promise<Partial<SpecTest> | Misfit> {
  const parts: TestPart[] = [];
  const errata = new Set(test.errata);
  let { refusal } = test;
  for (const { file, tests, except, edits } of pointers) {
    const target = await read(file);
    if (!target) return new Misfit('absent', `${file} does not exist`);
    const missing = tests?.ids.find((id) => !target.tests.some((other) => other.id === id));
    const others = target.tests.filter(({ id }) => (!tests || includes(tests, id)) && !includes(except, id));
    if (missing || others.length === 0) return new Misfit('absent', `${file} has no test ${missing ?? 'to run'}`);

    for (const other of others) {
      if (other.blocks.length === 0) return new Misfit('conflict', `${other.id} has no pseudocode`);
      // A substitution that misses would leave the part testing something else under this test's name.
      const blocks = editBlocks(other.blocks, edits);
      if (blocks instanceof Misfit) return new Misfit(blocks.kind, `in ${other.id}, ${blocks.message}`);
      if (other.refusal) refusal ??= { reason: `It runs ${other.id}: ${other.refusal.reason}`, line: test.line };
      parts.push({ name: other.id, blocks, tables: other.tables, shared: target.shared });
      for (const name of other.errata) errata.add(name);
    }
  }
  return { parts, errata: [...errata], ...(refusal && { refusal }) };
}
