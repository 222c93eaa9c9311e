import type { Job, TimedVerdict } from '../../../run/index.js';
import { digest, type SpecFile } from '../../../spec/index.js';

/** Verdicts, each for as long as its spec file reads the same, with its helpers and after its errata. */
export class VerdictMemory {
  readonly #verdicts = new Map<string, { fingerprint: string; verdict: TimedVerdict }>();
  readonly #fingerprints = new WeakMap<SpecFile, string>();

  recall(job: Job): TimedVerdict | undefined {
    const kept = this.#verdicts.get(keyOf(job));
    return kept?.fingerprint === this.#fingerprint(job.file) ? kept.verdict : undefined;
  }

  keep(job: Job, verdict: TimedVerdict): void {
    // An error may be the machine's doing, so it is tried again.
    if (verdict.status === 'error') return;
    this.#verdicts.set(keyOf(job), { fingerprint: this.#fingerprint(job.file), verdict });
  }

  forget(): void {
    this.#verdicts.clear();
  }

  #fingerprint(file: SpecFile): string {
    if (!this.#fingerprints.has(file)) this.#fingerprints.set(file, digest(JSON.stringify(file)));
    return this.#fingerprints.get(file)!;
  }
}

function keyOf({ file, test, workarounds }: Job): string {
  return JSON.stringify([file.file, file.tests.indexOf(test), workarounds]);
}
