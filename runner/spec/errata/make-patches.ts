import { join } from 'node:path';
import { type LoadedSpecs, type LoadOptions, loadSpecs } from '../load-specs.js';
import { patchPreamble } from './describe-errata.js';
import { errataPatch } from './patch.js';

/** The patch for specs that were read with errata, below a comment with their reasons. Empty if they edit nothing. */
export async function patchFor(specs: LoadedSpecs, warnings: string[]): Promise<string> {
  const written = await loadSpecs(specs.paths, { cwd: process.cwd(), errata: false });
  warnings.push(...specs.staleErrata.map(({ message }) => message));
  const patch = errataPatch(written.files, specs.files, warnings);
  return patch && patchPreamble(specs) + patch;
}

/** A patch for each erratum that edits the specs, by its name. Each applies by itself to the specs as they are. */
export async function patchForEach(
  specs: LoadedSpecs,
  options: LoadOptions,
  warnings: string[],
): Promise<Map<string, string>> {
  const patches = new Map<string, string>();
  for (const { name, action } of specs.errata) {
    const isChanged = ({ errata, parts }: { errata: string[]; parts?: unknown }): boolean =>
      !parts && errata.includes(name);
    const files = specs.files.filter(({ tests }) => tests.some(isChanged));
    if (action.kind === 'runs' || action.kind === 'spec-error' || files.length === 0) continue;
    const alone = await loadSpecs(
      files.map(({ root, file }) => join(root, file)),
      { ...options, errata: [name] },
    );
    const patch = await patchFor(alone, warnings);
    const others = new Set(files.flatMap(({ tests }) => tests.filter(isChanged).flatMap(({ errata }) => errata)));
    others.delete(name);
    const note = others.size > 0 ? `# Its tests are also corrected by: ${[...others].join(', ')}\n` : '';
    if (patch)
      patches.set(
        name,
        patch.replace('\n', () => `\n${note}`),
      );
    else warnings.push(`${name} edits only what other errata write, so it has no patch of its own.`);
  }
  return patches;
}
