import type { CodeBlock, SpecFile, SpecTest } from '../types.js';
import { quoted } from './anchor.js';
import { occursIn } from './search.js';
import { editBlocks, editTables, tableCells } from './edit-blocks.js';
import { type Edit, type Erratum, Misfit } from './types.js';

const unchanged = new Misfit('absent', 'its edits change nothing');

/** A quick way to pass over the many tests that a glob selects and that lack the pattern. */
export function lacksPattern({ action }: Erratum, { blocks }: SpecTest): boolean {
  if (action.kind !== 'edit' || action.target !== 'test') return false;
  const isAbsent = ({ find }: Edit): boolean => !blocks.some(({ text }) => occursIn(text, find));
  const [first] = action.edits;
  return first?.optional === false ? isAbsent(first) : action.edits.every(isAbsent);
}

/** The fields of the test that the erratum changes. Pointers are followed later, once their targets are corrected. */
export function correctTest(erratum: Erratum, test: SpecTest): Partial<SpecTest> | Misfit {
  const { action, digest } = erratum;
  if (digest && digest !== test.digest) return new Misfit('absent', `the test's digest is now ${test.digest}`);
  const inTables = action.kind === 'edit' && action.target === 'tables';
  const misfit = checkConditions(erratum, inTables ? [...test.blocks, ...tableCells(test.tables)] : test.blocks);
  if (misfit) return misfit;

  switch (action.kind) {
    case 'spec-error':
      return { refusal: { reason: `${erratum.reason} (${erratum.clause})`, line: test.line } };
    case 'pseudocode': {
      const line = test.blocks[0]?.line ?? test.line;
      const lineMap = action.text.split('\n').map(() => line);
      return { blocks: [{ file: test.file, line, heading: 'Test Steps', text: action.text, lineMap }] };
    }
    case 'runs':
      return test.blocks.length === 0 ? {} : new Misfit('conflict', 'the test now has pseudocode of its own');
    case 'edit': {
      if (!inTables) {
        const blocks = changedBlocks(test.blocks, action.edits);
        return blocks instanceof Misfit ? blocks : { blocks };
      }
      const tables = editTables(test.tables, action.edits);
      if (tables instanceof Misfit) return tables;
      return sameText(tableCells(tables), tableCells(test.tables)) ? unchanged : { tables };
    }
  }
}

/** The file's own copy of its file-level or helper code, edited. */
export function correctFile(
  erratum: Erratum,
  file: SpecFile,
  target: 'shared' | 'helpers',
  edits: Edit[],
): CodeBlock[] | Misfit {
  return checkConditions(erratum, file[target]) ?? changedBlocks(file[target], edits);
}

function changedBlocks(blocks: CodeBlock[], edits: Edit[]): CodeBlock[] | Misfit {
  const edited = editBlocks(blocks, edits);
  return edited instanceof Misfit || !sameText(edited, blocks) ? edited : unchanged;
}

const sameText = (a: CodeBlock[], b: CodeBlock[]): boolean => a.every(({ text }, index) => text === b[index]?.text);

function checkConditions({ when, unless }: Erratum, blocks: CodeBlock[]): Misfit | undefined {
  const missing = when.find((anchor) => !blocks.some(({ text }) => occursIn(text, anchor)));
  if (missing) return new Misfit('absent', `${quoted(missing)} is not there`);
  const present = unless.find((anchor) => blocks.some(({ text }) => occursIn(text, anchor)));
  return present && new Misfit('absent', `${quoted(present)} is there`);
}
