import type { SpecFile, SpecTest, TestPart } from '../types.js';
import type { Pointing } from './correct-files.js';
import { editBlocks } from './edit-blocks.js';
import type { Ledger } from './ledger.js';
import { Misfit } from './types.js';

/** Makes the tests that a test points at its parts. `read` gives a file with its own errata applied. */
export async function followPointers(
  { erratum, selector, test, pointers }: Pointing,
  read: (file: string) => Promise<SpecFile>,
  ledger: Ledger,
): Promise<void> {
  const parts: TestPart[] = [];
  const others: SpecTest[] = [];
  for (const pointer of pointers) {
    const targets = selector.pointedAt(erratum, pointer);
    if (targets instanceof Misfit) return ledger.misfit(erratum, test, targets);
    for (const { file, line } of targets) {
      const { tests, shared } = await read(file);
      const other = tests.find((each) => each.line === line)!;
      if (other.blocks.length === 0)
        return ledger.misfit(erratum, test, new Misfit('conflict', `${other.id} has no pseudocode`));
      // A substitution that misses would leave the part testing something else under this test's name.
      const blocks = editBlocks(other.blocks, pointer.edits, true);
      if (blocks instanceof Misfit) {
        return ledger.misfit(erratum, test, new Misfit(blocks.kind, `in ${other.id}, ${blocks.message}`));
      }
      parts.push({ name: other.id, blocks, tables: other.tables, shared });
      others.push(other);
    }
  }

  ledger.applied(erratum, test);
  test.parts = parts;
  test.errata = [...new Set([...test.errata, ...others.flatMap(({ errata }) => errata)])];
  test.corrections?.push(...others.flatMap(({ corrections = [] }) => corrections));
  const stale = others.flatMap(({ staleErrata = [] }) => staleErrata);
  if (stale.length > 0) test.staleErrata = [...(test.staleErrata ?? []), ...stale];
  const refused = others.find(({ refusal }) => refusal);
  if (refused?.refusal)
    test.refusal ??= { reason: `It runs ${refused.id}: ${refused.refusal.reason}`, line: test.line };
}
