import type { Walk } from './walk/walk.js';

/** A walk, as far as a finding. */
export interface Example {
  number: number;
  seed: number;
  /** How many other faults it passed through on the way. */
  detours: number;
  walk: Walk;
}

/** One cause of one invariant's breaking. */
export interface Finding {
  id: string;
  invariant: string;
  cause: string;
  walks: number;
  /** The best few. */
  examples: Example[];
}

const keptExamples = 4;

const better = (a: Example, b: Example): number =>
  a.detours - b.detours || a.walk.steps.length - b.walk.steps.length || a.number - b.number;

/** What walks have shown. It is the same in whatever order they are added, and does not grow with their number. */
export class Tally {
  /** The walks that came to their end. */
  walks = 0;
  findings: Record<string, Finding> = {};
  /** How many times each invariant was checked. */
  checks: Record<string, number> = {};
  /** What the SDK or its adapter lacks, so that steps or checks were left out. */
  lacks: string[] = [];
  /** The walks that could not begin, by reason. */
  refusals: Record<string, number> = {};
  /** The walks that the harness, the adapter or a worker could not finish, and the first of them. */
  errors: { count: number; number: number; reason: string } | undefined;

  get done(): number {
    return Object.values(this.refusals).reduce((sum, count) => sum + count, this.walks + (this.errors?.count ?? 0));
  }

  addFinding(finding: Finding): void {
    const known = this.findings[finding.id];
    const examples = [...(known?.examples ?? []), ...finding.examples].sort(better).slice(0, keptExamples);
    this.findings[finding.id] = { ...finding, walks: finding.walks + (known?.walks ?? 0), examples };
  }

  refuse(reason: string, count = 1): void {
    this.refusals[reason] = (this.refusals[reason] ?? 0) + count;
  }

  addError(number: number, reason: string, count = 1): void {
    const first = this.errors && this.errors.number < number ? this.errors : { number, reason };
    this.errors = { ...first, count: count + (this.errors?.count ?? 0) };
  }

  /** Takes in another tally, which may have crossed between processes as JSON. */
  add(other: Omit<Tally, 'done' | `add${string}` | 'refuse'>): void {
    this.walks += other.walks;
    for (const finding of Object.values(other.findings)) this.addFinding(finding);
    for (const [id, count] of Object.entries(other.checks)) this.checks[id] = (this.checks[id] ?? 0) + count;
    for (const [reason, count] of Object.entries(other.refusals)) this.refuse(reason, count);
    this.lacks = [...new Set([...this.lacks, ...other.lacks])].sort();
    if (other.errors) this.addError(other.errors.number, other.errors.reason, other.errors.count);
  }
}
