import { type Draft, useVocabulary } from '../spec/index.js';
import { applyRules, type Located } from './apply-rules.js';
import type { Entry } from './baseline/baseline-file.js';
import { compare } from './baseline/compare.js';
import { draftDocument } from './context/read-documents.js';
import { ruleNames, rules } from './rules/index.js';

export interface DraftOptions {
  disable: string[];
  baseline: Entry[];
}

/** Every place at fault in one file, and in the helpers that it uses. Errata are not consulted. */
export async function lintDraft(
  draft: Draft,
  { disable, baseline }: DraftOptions,
): Promise<Record<'fresh' | 'known', Located[]>> {
  const documents = [await draftDocument(draft)];
  useVocabulary(draft.vocabulary);
  const findings = applyRules(rules, { documents, staleErrata: [], ruleNames });
  const wanted = findings.filter(({ finding }) => !disable.includes(finding.rule));
  return compare(baseline, wanted, documents, disable);
}
