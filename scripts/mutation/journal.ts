import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { UsageError } from '../../runner/support/usage-error.js';
import type { Condition } from './conditions.js';
import type { Mutant } from './experiment.js';

/** The mutants decided so far, kept in a file so that an interrupted run can go on. */
export class Journal {
  readonly #mutants = new Map<number, Mutant>();
  readonly #digest: string;

  /** A file that was written for other `inputs` is begun afresh. */
  constructor(
    private readonly path: string,
    private readonly heading: { version: string | undefined; seed: number },
    inputs: unknown[],
  ) {
    this.#digest = digest([heading, ...inputs]);
    const earlier = read(path);
    if (earlier.inputs !== this.#digest) return;
    for (const mutant of earlier.mutants ?? []) this.#mutants.set(mutant.condition.id, mutant);
  }

  find({ id }: Condition): Mutant | undefined {
    return this.#mutants.get(id);
  }

  add(mutant: Mutant): void {
    this.#mutants.set(mutant.condition.id, mutant);
    const content = { ...this.heading, inputs: this.#digest, mutants: [...this.#mutants.values()] };
    writeFileSync(`${this.path}.part`, `${JSON.stringify(content, null, 2)}\n`);
    renameSync(`${this.path}.part`, this.path);
  }
}

function read(path: string): { inputs?: string; mutants?: Mutant[] } {
  if (!existsSync(path)) return {};
  try {
    return { ...JSON.parse(readFileSync(path, 'utf8')) };
  } catch {
    throw new UsageError('BAD_JSON', `--json: ${path} is not JSON. Name another file, or delete this one.`);
  }
}

/** Every test refers to its whole file, so an object is spelled out only where it is first met. */
function digest(value: unknown): string {
  const seen = new Map<object, number>();
  const text = JSON.stringify(value, (_, part: unknown) => {
    if (typeof part !== 'object' || part === null) return part;
    if (seen.has(part)) return seen.get(part);
    seen.set(part, seen.size);
    return part;
  });
  return createHash('sha256').update(text).digest('hex');
}
