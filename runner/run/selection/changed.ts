import { posix } from 'node:path';
import { git, type SpecFile, type SpecTest } from '../../spec/index.js';
import { UsageError } from '../../support/index.js';

/** The tests whose file differs from a git ref, committed or not, or whose helpers or borrowed code do. */
export async function changedTests(files: SpecFile[], ref: string): Promise<Set<SpecTest>> {
  const changed = new Set<SpecTest>();
  for (const root of new Set(files.map((file) => file.root))) {
    const { altered, known } = await compare(root, ref);
    const differs = ({ file }: { file: string }): boolean => altered.has(file) || !known.has(file);
    // A helper that was deleted or emptied is no longer among a file's helpers.
    const reaches = [...altered].flatMap((path) => /^((?:.*\/)?)helpers\/.*\.(?:md|markdown)$/i.exec(path)?.[1] ?? []);
    for (const file of files.filter((each) => each.root === root)) {
      const folder = `${posix.dirname(file.file)}/`;
      const whole = differs(file) || file.helpers.some(differs) || reaches.some((reach) => folder.startsWith(reach));
      for (const test of file.tests) {
        if (whole || test.parts?.some(({ blocks }) => blocks.some(differs))) changed.add(test);
      }
    }
  }
  return changed;
}

async function compare(root: string, ref: string): Promise<{ altered: Set<string>; known: Set<string> }> {
  const ask = (args: string[], problem: string): Promise<string> =>
    git(root, args).catch((error: Error) => {
      throw new UsageError('BAD_OPTION', `--changed ${ref}: ${problem} (${error.message}).`);
    });
  const paths = async (...args: string[]): Promise<Set<string>> =>
    new Set((await ask(args, `git cannot compare ${root}`)).split('\0'));
  const commit = await ask(
    ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`],
    `git finds no such commit in ${root}, which must be a clone deep enough to have it`,
  );
  return {
    altered: await paths('diff', '--name-only', '--relative', '--no-renames', '-z', commit, '--'),
    known: await paths('ls-tree', '-r', '--name-only', '-z', commit),
  };
}
