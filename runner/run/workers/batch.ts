import type { CodeBlock, SpecFile } from '../../spec/index.js';
import type { Batch } from './messages.js';
import type { Job } from './plan.js';

/** The sending end of one worker's batches. */
export class BatchPacker {
  readonly #files = new Map<SpecFile, number>();
  readonly #helpers = new Map<string, number>();

  pack(jobs: [ticket: number, job: Job][]): Batch {
    const batch: Batch = { helpers: [], files: [], tests: [] };
    for (const [ticket, { file, test, seed, workarounds }] of jobs) {
      const place = placeIn(this.#files, file, () => {
        const helpers = file.helpers.map((block) =>
          placeIn(this.#helpers, JSON.stringify(block), () => batch.helpers.push(block)),
        );
        batch.files.push({ ...file, helpers, tests: file.tests.map((each) => ({ ...each, corrections: undefined })) });
      });
      batch.tests.push({ ticket, file: place, test: file.tests.indexOf(test), seed, workarounds });
    }
    return batch;
  }
}

function placeIn<Key>(places: Map<Key, number>, key: Key, send: () => void): number {
  if (!places.has(key)) {
    places.set(key, places.size);
    send();
  }
  return places.get(key)!;
}

/** The receiving end. Files that use one helper share its blocks, so that it is parsed once. */
export class BatchUnpacker {
  readonly #files: SpecFile[] = [];
  readonly #helpers: CodeBlock[] = [];

  unpack(batch: Batch): [ticket: number, job: Job][] {
    this.#helpers.push(...batch.helpers);
    for (const file of batch.files) {
      this.#files.push({ ...file, helpers: file.helpers.map((place) => this.#helpers[place]!) });
    }
    return batch.tests.map(({ ticket, file: place, test, seed, workarounds }) => {
      const file = this.#files[place]!;
      return [ticket, { file, test: file.tests[test]!, seed, workarounds }];
    });
  }
}
