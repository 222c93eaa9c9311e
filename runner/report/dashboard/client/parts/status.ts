import type { CellStatus } from '../../types.js';
import { h } from '../dom.js';

/** Each status has a sign and a word as well as a colour. */
export const statusTable: Record<CellStatus, { sign: string; meaning: string }> = {
  pass: { sign: '✓', meaning: 'Every statement ran and every check held' },
  adapted: { sign: '✓', meaning: 'It passed once a workaround from the deviations file had changed its set-up' },
  blocked: { sign: '⊘', meaning: 'It stopped for a cause outside its own clauses, so it says nothing about them' },
  fail: { sign: '✕', meaning: 'The SDK did not do what the test says' },
  deviation: { sign: '≠', meaning: 'It failed where the deviations file says that it does' },
  fixed: { sign: '↑', meaning: 'The deviations file lists it, but it passed: remove the entry' },
  'spec-error': { sign: '?', meaning: 'The test cannot be run or cannot be right' },
  unsupported: { sign: '–', meaning: 'The adapter declares that the test cannot apply' },
  error: { sign: '!', meaning: 'The harness or adapter broke, or the test overran its time' },
  partial: { sign: '◐', meaning: 'Some of the clause’s tests passed, and the rest could not or did not run' },
  'not-run': { sign: '·', meaning: 'These results hold no verdict from this SDK' },
  translated: { sign: '≈', meaning: 'A hand-written test carries the Test ID; it did not run here' },
  untranslated: { sign: '·', meaning: 'No hand-written test carries the Test ID' },
};

export const runStatuses = [
  'pass',
  'adapted',
  'fail',
  'error',
  'deviation',
  'fixed',
  'blocked',
  'spec-error',
  'unsupported',
] as const;

export function chip(status: CellStatus, figures?: string): HTMLElement {
  const { sign, meaning } = statusTable[status];
  return h(
    'span',
    { class: `chip ${status}`, title: meaning },
    h('span', { class: 'sign', 'aria-hidden': 'true' }, sign),
    status,
    figures && [' ', h('b', {}, figures)],
  );
}

export function isFailing(status: CellStatus): boolean {
  return status === 'fail' || status === 'deviation';
}

export function isPassing(status: CellStatus): boolean {
  return status === 'pass' || status === 'adapted' || status === 'fixed';
}
