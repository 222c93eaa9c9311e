import { type Baseline, type Blocker, lackedFixture, type TestResult } from '../../results/index.js';
import type { Lack } from '../../sdk/index.js';
import { type Catalogue, loadCatalogue, type LoadedSpecs, useVocabulary } from '../../spec/index.js';
import { UsageError } from '../../support/index.js';
import { testResult } from '../describe-results.js';
import type { TimedVerdict } from '../workers/messages.js';
import type { Job } from '../workers/plan.js';
import { emptySubmodule } from './empty-submodule.js';
import { clausesOf, nameOf, testsFeature } from './feature.js';
import { permitWorkarounds } from './permit-workarounds.js';

/** Decides, from the specs, what a failure says of its own clauses, and which tests a workaround may change. */
export class Blame {
  #catalogue: Promise<Catalogue> | undefined;

  constructor(private readonly specs: LoadedSpecs) {}

  /** The jobs with their workarounds. Those that are refused add to the baseline's warnings. */
  async adapt(jobs: Job[], baseline: Baseline, name: string, adapter: string): Promise<Job[]> {
    if (![...baseline.tests.values()].flat().some(({ workaround }) => workaround)) return jobs;
    const catalogue = await this.#clauses();
    const warn = (message: string): void =>
      void (baseline.warnings.includes(message) || baseline.warnings.push(message));
    return jobs.map((job) => {
      useVocabulary(job.file.vocabulary);
      return permitWorkarounds(job, { baseline, name, adapter, catalogue, warn });
    });
  }

  /** A test's result, before the deviations file is consulted. */
  async resultOf(job: Job, verdict: TimedVerdict): Promise<TestResult> {
    const result = testResult(job, verdict);
    const reason = lackedFixture(result) && emptySubmodule(this.specs.checkouts);
    if (reason) return { ...result, status: 'error', reason, failure: undefined, cases: undefined };
    if (result.status !== 'fail') return result;
    const blockedBy = (verdict.lack && (await this.#lacking(job, verdict.lack))) ?? staleErratum(result, verdict.lack);
    return blockedBy ? { ...result, blockedBy } : result;
  }

  async #lacking({ file, test }: Job, lack: Lack): Promise<Blocker | undefined> {
    const catalogue = await this.#clauses();
    useVocabulary(file.vocabulary);
    const specPoints = clausesOf(lack, catalogue);
    if (specPoints.length === 0 || testsFeature(test, lack, catalogue)) return undefined;
    return { cause: `The SDK lacks ${nameOf(lack)}`, specPoints };
  }

  /** The reports warn of a features spec that cannot be read. */
  #clauses(): Promise<Catalogue> {
    const files = this.specs.checkouts.flatMap(({ features }) => features);
    return (this.#catalogue ??= loadCatalogue(files).catch((error: unknown) => {
      if (error instanceof UsageError) return loadCatalogue([]);
      throw error;
    }));
  }
}

/** No erratum would have given the SDK what it lacks. */
function staleErratum({ staleErrata }: TestResult, lack: Lack | undefined): Blocker | undefined {
  return staleErrata && !lack ? { cause: `The stale erratum ${staleErrata.join(', ')}`, specPoints: [] } : undefined;
}
