import type { CodeBlock, SpecFile, SpecTest } from '../types.js';
import { quoted } from './anchor.js';
import { withText } from './compile-edit.js';
import { definitionsIn, namesDefined } from './definitions.js';
import { editBlocks, editTables, tableCells } from './edit-blocks.js';
import { squeezed } from './layout.js';
import { areMade } from './own-result.js';
import { occursIn } from './search.js';
import { type Edit, type Erratum, Misfit } from './types.js';

/** The specs already say what the erratum would have them say. */
export const adopted = 'adopted';
export type Outcome<T> = T | Misfit | typeof adopted;

const unchanged = new Misfit('absent', 'its edits change nothing');

/** A quick way to pass over the many tests that a glob selects and that lack the pattern. */
export function lacksPattern({ action }: Erratum, { blocks }: SpecTest): boolean {
  if (action.kind !== 'edit' || action.target !== 'test') return false;
  const isAbsent = ({ find }: Edit): boolean => !blocks.some(({ text }) => occursIn(text, find));
  const [first] = action.edits;
  return first?.optional === false ? isAbsent(first) : action.edits.every(isAbsent);
}

/**
 * The fields of the test that the erratum changes. Pointers and helpers are only checked to fit.
 * `expected` says that it was written for this test, and `neighbours` are the edits of others that were.
 */
export function correctTest(
  erratum: Erratum,
  test: SpecTest,
  expected: boolean,
  neighbours: Edit[] = [],
): Outcome<Partial<SpecTest>> {
  const { action, digest } = erratum;
  const cells = action.kind === 'edit' && action.target === 'tables' ? tableCells(test.tables) : undefined;
  if (action.kind === 'edit' && isCorrected(cells ?? test.blocks, action.edits, neighbours)) return adopted;
  if (digest !== test.digest && action.kind === 'pseudocode' && holds(test.blocks, action.text)) return adopted;
  if (digest && digest !== test.digest) return new Misfit('absent', `the test's digest is now ${test.digest}`);
  const misfit = checkConditions(erratum, [...test.blocks, ...(cells ?? [])]);
  if (misfit) return misfit;

  switch (action.kind) {
    case 'spec-error':
      return { refusal: { reason: `${erratum.reason} (${erratum.clause})`, line: test.line } };
    case 'pseudocode':
      return { blocks: [supplied(action.text, test.file, test.blocks[0]?.line ?? test.line, 'Test Steps')] };
    case 'helper':
      return {};
    case 'runs':
      return test.blocks.length === 0 ? {} : new Misfit('conflict', 'the test now has pseudocode of its own');
    case 'edit': {
      if (!cells) {
        const blocks = changedBlocks(test.blocks, action.edits, expected);
        return blocks instanceof Misfit ? blocks : { blocks };
      }
      const tables = editTables(test.tables, action.edits);
      if (tables instanceof Misfit) return tables;
      return sameText(tableCells(tables), cells) ? unchanged : { tables };
    }
  }
}

/** Whether the code holds the result of the edits, as they leave it or as the errata after them do. */
function isCorrected(blocks: CodeBlock[], edits: Edit[], neighbours: Edit[]): boolean {
  const all = [...edits, ...neighbours];
  if (areMade(blocks, edits, all)) return true;
  const later = neighbours.slice(neighbours.findLastIndex((edit) => edits.includes(edit)) + 1);
  const finalForms = edits.map((edit) => {
    const touching = later.filter((other) => other.operation === 'replace' && occursIn(edit.text, other.find));
    if (touching.length === 0) return edit;
    const lenient = touching.map((other): Edit => ({ ...other, match: 'all', optional: true }));
    const final = editBlocks([supplied(edit.text, '', 1, '')], lenient);
    return final instanceof Misfit ? edit : withText(edit, final[0]!.text);
  });
  return finalForms.some((edit) => !edits.includes(edit)) && areMade(blocks, finalForms, all);
}

/** The file's own copy of its file-level or helper code, edited. */
export function correctFile(
  erratum: Erratum,
  blocks: CodeBlock[],
  edits: Edit[],
  expected: boolean,
): Outcome<CodeBlock[]> {
  if (areMade(blocks, edits, edits)) return adopted;
  return checkConditions(erratum, blocks) ?? changedBlocks(blocks, edits, expected);
}

/** The file's own code, with those definitions of `text` that neither it nor its helpers have. */
export function supplyHelper(text: string, file: SpecFile, user: SpecTest): Outcome<CodeBlock[]> {
  const all = definitionsIn(text);
  const defined = namesDefined(
    [...file.helpers, ...file.shared, ...user.blocks],
    all.flatMap(({ name }) => name ?? []),
  );
  const lacking = all.filter(({ name = '' }) => !defined.includes(name));
  if (lacking.length === 0) return adopted;
  const code = lacking.length === all.length ? text : lacking.map((each) => each.text).join('\n\n');
  return [...file.shared, supplied(code, file.file, user.line, 'Test Helpers')];
}

const supplied = (text: string, file: string, line: number, heading: string): CodeBlock => ({
  file,
  line,
  heading,
  text,
  lineMap: text.split('\n').map(() => line),
});

const holds = (blocks: CodeBlock[], code: string): boolean =>
  squeezed(blocks.map(({ text }) => text).join('\n')) === squeezed(code);

function changedBlocks(blocks: CodeBlock[], edits: Edit[], expected: boolean): CodeBlock[] | Misfit {
  const edited = editBlocks(blocks, edits, expected);
  return edited instanceof Misfit || !sameText(edited, blocks) ? edited : unchanged;
}

const sameText = (a: CodeBlock[], b: CodeBlock[]): boolean => a.every(({ text }, index) => text === b[index]?.text);

function checkConditions({ when, unless }: Erratum, blocks: CodeBlock[]): Misfit | undefined {
  const missing = when.find((anchor) => !blocks.some(({ text }) => occursIn(text, anchor)));
  if (missing) return new Misfit('absent', `${quoted(missing)} is not there`);
  const present = unless.find((anchor) => blocks.some(({ text }) => occursIn(text, anchor)));
  return present && new Misfit('absent', `${quoted(present)} is there`);
}
