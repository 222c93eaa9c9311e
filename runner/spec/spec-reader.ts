import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText, readBytes } from '../support/index.js';
import { cached, digest } from './cache.js';
import type { SpecDocument } from './markdown/read-document.js';
import { ancestors, isFolder, isInside, relativeName } from './sources/checkout.js';
import { markdownFiles } from './sources/markdown-files.js';
import type { CodeBlock, SpecFile } from './types.js';

const maxSpecBytes = 4 * 1024 * 1024;

/** Reads spec files with their helpers, each once. Make a new one to see later edits. */
export class SpecReader {
  readonly #contents = new Map<string, { bytes: Buffer; digest: string }>();
  readonly #documents = new Map<string, Promise<SpecDocument>>();
  readonly #helperFiles = new Map<string, string[]>();

  /** `unsaved` holds text that stands in for the files at those paths. */
  constructor(private readonly unsaved: ReadonlyMap<string, string> = new Map()) {}

  digestOf(path: string): string {
    return this.#content(path).digest;
  }

  /** Identifies every file that it has read. */
  digestOfAll(): string {
    return digest(...[...this.#contents].flatMap(([path, content]) => [path, content.digest]));
  }

  document(root: string, path: string): Promise<SpecDocument> {
    const file = relativeName(root, path);
    const read = async (): Promise<SpecDocument> => {
      const text = decodeText(this.#content(path).bytes, path);
      return (await import('./markdown/read-document.js')).readDocument(text, file);
    };
    return remember(this.#documents, `${root}\0${file}`, () =>
      this.unsaved.has(path) ? read() : cached(['spec', file, this.digestOf(path)], read),
    );
  }

  /** The file as written. Its tests are the caller's own to change; blocks and tables are shared. */
  async specFile(root: string, path: string): Promise<SpecFile> {
    const { tests, shared, variants, unnamed, helperLinks } = await this.document(root, path);
    const helpers: CodeBlock[] = [];
    for (const helper of this.#helpersOf(root, path, helperLinks)) {
      const document = await this.document(root, helper);
      const examples = document.unnamed.flatMap(({ blocks }) => blocks);
      helpers.push(...[...document.shared, ...examples].sort((a, b) => a.line - b.line));
    }
    const file = relativeName(root, path);
    return { file, root, tests: tests.map((test) => ({ ...test })), shared, helpers, variants, unnamed };
  }

  /** Every file in a `helpers/` folder beside or above the spec, outermost first, and those that it mentions. */
  #helpersOf(root: string, path: string, links: string[]): Set<string> {
    const folders = ancestors(dirname(path)).filter((folder) => isInside(root, folder));
    const isInCheckout = (file: string): boolean => existsSync(file) && isInside(root, realpathSync(file));
    const above = folders.toReversed().flatMap((folder) =>
      remember(this.#helperFiles, folder, () => {
        const helpers = join(folder, 'helpers');
        return isFolder(helpers) ? markdownFiles(helpers).filter(isInCheckout) : [];
      }),
    );
    const mentioned = links.flatMap(
      (link) =>
        folders.map((folder) => join(folder, link)).find((file) => above.includes(file) || isInCheckout(file)) ?? [],
    );
    return new Set([...above, ...mentioned].filter((file) => file !== path));
  }

  #content(path: string): { bytes: Buffer; digest: string } {
    return remember(this.#contents, path, () => {
      const text = this.unsaved.get(path);
      const bytes = text === undefined ? readBytes(path, maxSpecBytes) : Buffer.from(text);
      return { bytes, digest: digest(bytes) };
    });
  }
}

function remember<T>(memory: Map<string, T>, key: string, make: () => T): T {
  const value = memory.get(key) ?? make();
  memory.set(key, value);
  return value;
}
