import { type Baseline, type Change, clausesOverlap, tidy, type Workaround } from '../../results/index.js';
import { apiType, type Catalogue, parseBlock, ParseError, sourceOf, type SpecTest, walk } from '../../spec/index.js';
import { didYouMean, UsageError } from '../../support/index.js';
import type { Job } from '../workers/plan.js';
import { clausesOf, hasWords, nameOf, testsFeature } from './feature.js';

/** The clauses that a change steps round, whatever its entry says. */
const steppedRound = { 'connect-first': ['RTL4i'], 'dns-error': ['RTN14d', 'RSC15l1'] };

export interface Permit {
  baseline: Baseline;
  /** What messages call the deviations file. */
  name: string;
  adapter: string;
  catalogue: Catalogue;
  warn(message: string): void;
}

/** The job with the workarounds that the deviations file gives it, bar those that would hide what it tests. */
export function permitWorkarounds(job: Job, { baseline, name, adapter, catalogue, warn }: Permit): Job {
  const [workarounds, refused]: [Workaround[], string[]] = [[], []];
  for (const { workaround, line } of baseline.tests.get(tidy(job.test.id)) ?? []) {
    if (!workaround) continue;
    if (workaround.sdk !== adapter) {
      warn(`${name}:${workaround.line}: "${workaround.name}" is for ${workaround.sdk}, so ${adapter} runs without it.`);
      continue;
    }
    const fault = faultIn(workaround.change);
    if (fault) throw new UsageError('BAD_DEVIATIONS', `${name}:${workaround.line}: ${fault}`);
    const objection = objectionTo(workaround, job.test, catalogue);
    if (objection) {
      warn(`${name}:${line}: ${job.test.id} runs without "${workaround.name}", because ${objection}.`);
      refused.push(workaround.name);
    } else workarounds.push(workaround);
  }
  return { ...job, ...(workarounds.length > 0 && { workarounds }), ...(refused.length > 0 && { refused }) };
}

function faultIn(change: Change): string | undefined {
  if (change.kind === 'connect-first' && change.member === 'connect') return 'connect cannot come before itself.';
  if (change.kind !== 'drop' && change.kind !== 'read') return undefined;
  const type = apiType(change.type);
  if (!type) return `the features spec has no type ${change.type}.`;
  const member = type.members.get(change.member);
  if (!member) return `${type.name} has no member ${change.member}.${didYouMean(change.member, type.members.keys())}`;
  if (change.kind === 'drop' && change.parameter !== undefined) {
    const names =
      member.kind === 'method' ? member.signatures.flatMap(({ parameters }) => parameters.map(({ name }) => name)) : [];
    if (names.includes(change.parameter)) return undefined;
    return `${type.name}.${member.name} has no parameter ${change.parameter}.${didYouMean(change.parameter, names)}`;
  }
  if (member.kind === 'method')
    return `${type.name}.${member.name} is a method, and a workaround cannot stand in for one.`;
  if (change.kind === 'drop') {
    // Data comes back to be compared, so a check could lose a field that it never names.
    return /(Options|Params)$/.test(type.name)
      ? undefined
      : `${type.name} is no set of options, so nothing can be dropped from it.`;
  }
  // Otherwise a check of one member would become a check of another.
  const other = [...type.members.keys()].find(
    (each) => each !== member.name && hasWords(change.path.split('.').at(-1)!, each),
  );
  return other && !hasWords(change.path, member.name)
    ? `${change.path} is ${type.name}.${other}, which is no form of ${member.name}.`
    : undefined;
}

function objectionTo({ specPoints, change }: Workaround, test: SpecTest, catalogue: Catalogue): string | undefined {
  const own =
    change.kind === 'drop' || change.kind === 'read' ? clausesOf(change, catalogue) : steppedRound[change.kind];
  const clause = [...specPoints, ...own].find((each) => clausesOverlap([each], test.specPoints));
  if (clause) return `it tests ${clause} itself`;
  if (change.kind === 'drop' && testsFeature(test, change, catalogue)) return `it tests ${nameOf(change)} itself`;
  const word = change.kind === 'drop' ? (change.parameter ?? change.member) : change.kind === 'dns-error' && 'refused';
  return word && checksOf(test).some((check) => hasWords(check, word))
    ? `one of its checks is about "${word}"`
    : undefined;
}

function checksOf(test: SpecTest): string[] {
  const checks: string[] = [];
  for (const block of (test.parts ?? [test]).flatMap(({ blocks }) => blocks)) {
    try {
      walk(parseBlock(block), (node) => {
        if (node.kind === 'assert' || node.kind === 'wait') checks.push(sourceOf(node));
        if (node.kind === 'fails') checks.push(...node.checks.map(sourceOf));
      });
    } catch (error) {
      // The test will be a spec-error.
      if (!(error instanceof ParseError)) throw error;
    }
  }
  return checks;
}
