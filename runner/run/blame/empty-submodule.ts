import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Checkout } from '../../spec/index.js';

/** What to tell someone whose checkout declares ably-common, and does not have it. */
export function emptySubmodule(checkouts: Checkout[]): string | undefined {
  const empty = checkouts.find(({ root, ablyCommon }) => ablyCommon === undefined && declaresIt(root));
  if (!empty) return undefined;
  return `The ably-common submodule of ${empty.root} is empty, and this test needs its fixtures. Run \`git submodule update --init\` there.`;
}

/** A clone has the folder, and an archive may have only the declaration. */
function declaresIt(root: string): boolean {
  const modules = join(root, '.gitmodules');
  if (existsSync(join(root, 'submodules/ably-common'))) return true;
  return (
    existsSync(modules) &&
    /^\s*path\s*=\s*(submodules\/ably-common|ably-common|common)\/?\s*$/m.test(readFileSync(modules, 'utf8'))
  );
}
