import { followTests } from '../follow-tests.js';
import type { SpecTest } from '../types.js';
import type { Pin } from './pins.js';

/** Other people's specs may share upstream's ID scheme, and are not upstream's for that. */
export const isUpstream = (file: string): boolean => file.startsWith('uts/');

export const isAsPinned = (pin: Pin, { digest }: SpecTest): boolean => pin.fingerprint.startsWith(`${digest}.`);

/** Which test of a checkout each pinned test has become. */
export class Lineage {
  readonly #pins: Map<string, Pin>;
  readonly #pinnedFiles: Set<string>;
  readonly #later = new Map<string, SpecTest>();
  readonly #earlier = new Map<string, Pin>();
  /** For each file, the pinned files that its tests come from. */
  readonly #sources = new Map<string, Set<string>>();

  constructor(pins: Pin[], tests: SpecTest[]) {
    this.#pins = new Map(pins.map((pin) => [pin.id, pin]));
    this.#pinnedFiles = new Set(pins.map(({ file }) => file));
    const unmoved = tests.every((test) => this.isUnmoved(test));
    for (const [id, test] of unmoved ? tests.map((each) => [each.id, each] as const) : followTests(pins, tests)) {
      const pin = this.#pins.get(id)!;
      if (isUpstream(pin.file) && !isUpstream(test.file) && test.id !== id && !isAsPinned(pin, test)) continue;
      this.#later.set(id, test);
      this.#earlier.set(test.id, pin);
      if (!isUpstream(test.file) && !isAsPinned(pin, test)) continue;
      this.#sources.set(test.file, (this.#sources.get(test.file) ?? new Set<string>()).add(pin.file));
    }
  }

  isUnmoved(test: SpecTest): boolean {
    const pin = this.#pins.get(test.id);
    return pin?.file === test.file && isAsPinned(pin, test);
  }

  knows(id: string): boolean {
    return this.#pins.has(id);
  }

  knowsFile(file: string): boolean {
    return this.#pinnedFiles.has(file);
  }

  testOf(pinnedId: string): SpecTest | undefined {
    return this.#later.get(pinnedId);
  }

  pinOf(test: SpecTest): Pin | undefined {
    return this.#earlier.get(test.id);
  }

  /** The file that the test was in. A new test counts as having been in those that its neighbours were. */
  formerFiles(test: SpecTest): string[] {
    const sources = this.#sources.get(test.file);
    const pin = this.pinOf(test);
    return pin && sources?.has(pin.file) ? [pin.file] : [...(sources ?? [])];
  }
}
