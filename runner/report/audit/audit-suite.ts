import { basename, join, resolve } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { isFolder, type LoadedSpecs, loadSpecs, type SpecTest } from '../../spec/index.js';
import { scanSuite } from './scan-suite.js';
import type { Audit } from './types.js';

/** Compares the Test IDs that the suite in `folder` claims with those of the specs. */
export async function auditSuite(
  specs: LoadedSpecs,
  { folder, name, warnings }: { folder: string; name?: string; warnings: string[] },
): Promise<Audit> {
  const claims = await scanSuite(folder, warnings);
  if (claims.size === 0) warnings.push(`No file in ${folder} has a "UTS: <Test ID>" comment or an @UTS tag.`);
  const tests = testsOf(specs).map(({ id, title, file, line, tier, specPoints }) => {
    return { id, title, file, line, tier, specPoints, places: claims.get(id) ?? [] };
  });
  const selected = new Set(tests.map(({ id }) => id));
  const claimed = [...claims].map(([id, places]) => ({ id, places }));
  const others = claimed.filter(({ id }) => !selected.has(id));
  const known = [...selected, ...(others.length > 0 ? await idsInCheckouts(specs) : [])];
  const outside = others.map(({ id }) => id).filter((id) => known.includes(id));
  return {
    schemaVersion: 1,
    kind: 'audit',
    sdk: { name: name ?? basename(resolve(folder)) },
    spec: { sources: specs.sources, revision: specs.revision },
    tests,
    missing: [...selected].filter((id) => !claims.has(id)),
    unknown: others
      .filter(({ id }) => !outside.includes(id))
      .map((claim) => ({ ...claim, suggestion: suggest(claim.id, known) })),
    duplicated: claimed.filter(({ id, places }) => places.length > 1 && !outside.includes(id)),
    outside,
  };
}

const testsOf = ({ files }: LoadedSpecs): SpecTest[] => files.flatMap(({ tests }) => tests);

async function idsInCheckouts({ checkouts }: LoadedSpecs): Promise<string[]> {
  const trees = checkouts.map(({ root }) => join(root, 'uts')).filter(isFolder);
  if (trees.length === 0) return [];
  return testsOf(await loadSpecs(trees, { cwd: process.cwd(), errata: false })).map(({ id }) => id);
}

function suggest(id: string, known: string[]): string | undefined {
  const nearest = closest(id, known);
  return distance(id, nearest) <= Math.min(6, id.length / 4) ? nearest : undefined;
}
