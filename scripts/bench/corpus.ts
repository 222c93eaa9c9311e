import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function filesIn(root: string): string[] {
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => !name.startsWith('.git') && statSync(join(root, name)).isFile());
}

/**
 * A checkout with each spec file `times` over. Errata find their tests by ID and the copies need new ones, so the
 * errata are patched in first.
 */
export function multiplied(checkout: string, patch: string, times: number, folder: string): string {
  for (const name of filesIn(checkout)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), readFileSync(join(checkout, name)));
  }
  execFileSync('git', ['apply', '-'], { cwd: folder, input: patch, stdio: ['pipe', 'ignore', 'ignore'] });
  for (const name of filesIn(folder).filter((each) =>
    /^uts.(rest|realtime|objects).unit.(?!helpers).*\.md$/.test(each),
  )) {
    const text = readFileSync(join(folder, name), 'utf8');
    for (let copy = 1; copy < times; copy++) {
      const renamed = text.replace(/(\*\*Test ID\*\*: `.*)(-\d+`)/g, `$1-copy${copy}$2`);
      writeFileSync(join(folder, name.replace(/\.md$/, `_${copy}.md`)), renamed);
    }
  }
  return join(folder, 'uts');
}
