import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { locateSdk } from '../../adapters/ably-js/locate.js';
import type { PreparedSdk } from '../../runner/sdk/index.js';
import { packageRoot } from '../../runner/support/package.js';

const bundleName = 'ably-node.js';

/** A temporary copy of the installed ably's build, whose bundle can be replaced. The installed one is only read. */
export class SdkCopy {
  readonly installed = locateSdk(undefined, packageRoot);
  readonly original: string;
  readonly #folder = mkdtempSync(join(tmpdir(), 'uts-mutation-'));
  readonly #build = join(this.#folder, 'build');
  #revision = 0;

  constructor() {
    cpSync(String(this.installed.settings.build), this.#build, { recursive: true });
    symlinkSync(join(packageRoot, 'node_modules'), join(this.#folder, 'node_modules'), 'junction');
    this.original = readFileSync(join(this.#build, bundleName), 'utf8');
  }

  /** The result is good until the next call. */
  with(bundle: string): PreparedSdk {
    writeFileSync(join(this.#build, bundleName), bundle);
    return {
      ...this.installed,
      settings: { ...this.installed.settings, build: this.#build, revision: ++this.#revision },
    };
  }

  remove(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
