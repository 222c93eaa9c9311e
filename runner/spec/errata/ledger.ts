import type { CodeBlock, SpecTest } from '../types.js';
import type { Erratum, Misfit, StaleErratum } from './types.js';

/** Notes what each erratum did, on its tests and for the run. */
export class Ledger {
  readonly stale: StaleErratum[] = [];
  /** The errata whose correction some spec already has. */
  readonly adopted = new Set<string>();

  applied({ name, reason }: Erratum, test: SpecTest, before: CodeBlock[] = [], after: CodeBlock[] = []): void {
    const edits = after.flatMap(({ file, line, text }, index) => {
      const old = before[index]?.text ?? '';
      return old === text ? [] : [{ file: file || test.file, line, before: old, after: text }];
    });
    test.errata = [...test.errata, name];
    test.corrections = [...(test.corrections ?? []), { erratum: name, reason, edits }];
  }

  misfit(
    { name }: Erratum,
    place: SpecTest | { file: string; line: number; id?: undefined },
    { message: why }: Misfit,
  ): void {
    const message = `Erratum ${name} does not apply to ${place.id ?? place.file}: ${why}.`;
    this.stale.push({ name, message, file: place.file, line: place.line, testId: place.id });
    if (place.id !== undefined) place.staleErrata = [...(place.staleErrata ?? []), { name, message }];
  }
}
