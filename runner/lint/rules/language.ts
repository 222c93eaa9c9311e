import { type CodeBlock, type Node, type ParseError } from '../../spec/index.js';
import { type Code, casesTable, columnNamed, unknownNames } from '../../translate/index.js';
import { errorsAround, errorsInShared, parseErrorIn } from '../analysis/parse.js';
import type { Problem, Rule } from '../types.js';

const isProse = ({ text }: CodeBlock): boolean => /^\s*(?:Given|When|Then) /m.test(text);

/** Each place once. */
function syntaxErrors(errors: ParseError[]): Problem[] {
  const byPlace = new Map(errors.map((error) => [`${error.file}:${error.line}`, error]));
  return [...byPlace.values()].map(({ file, line, column, message }) => ({ at: { file, line, column }, message }));
}

/** The variable of `FOR EACH test_case IN test_cases`, where `test_cases` is the table. */
function isTestCase({ variables: { reads } }: Code, node: Node): boolean {
  const [origin, ...others] = (node.kind === 'name' && reads.get(node)?.origins) || [];
  const source = origin?.kind === 'item' && others.length === 0 ? origin.of : undefined;
  return source?.kind === 'name' && source.name === 'test_cases' && !reads.get(source);
}

export const languageRules: Rule[] = [
  {
    name: 'syntax',
    severity: 'error',
    summary: 'Pseudocode that does not parse, or a comparison without ASSERT',
    fix: 'Rewrite the line as docs/reference/grammar.md describes. Words that only explain go after #.',
    test: ({ test }) => syntaxErrors(test.blocks.flatMap((block) => (!isProse(block) && parseErrorIn(block)) || [])),
    document: ({ spec }) =>
      syntaxErrors(
        spec ? [...spec.shared.flatMap(errorsInShared), ...spec.tests.flatMap((test) => errorsAround(test, spec))] : [],
      ),
  },
  {
    name: 'prose-test',
    severity: 'error',
    summary: 'A test with no pseudocode, or in Given/When/Then prose',
    fix: 'Write its setup, steps and assertions as pseudocode.',
    *test({ test }) {
      const prose = test.blocks.find((block) => isProse(block) && parseErrorIn(block));
      if (prose) yield { at: prose.line, message: 'The test is written in prose, which cannot run.' };
      if (test.blocks.length === 0 && !test.parts && !test.refusal)
        yield { at: test.line, message: 'The test has no pseudocode.' };
    },
  },
  {
    name: 'placeholder',
    local: true,
    severity: 'error',
    summary: '`...` or `<something>` in place of a value',
    fix: 'Write the value out.',
    code: (code) =>
      code.all('placeholder').map((at) => ({ at, message: `${at.text} stands for something that is left out.` })),
  },
  {
    name: 'unknown-name',
    severity: 'error',
    summary: 'A variable, function or type that nothing defines',
    fix: 'Define it in the test, in its file or in a helper, or correct the spelling.',
    code: (code, { test }) =>
      unknownNames(
        code,
        [test, ...(test.parts ?? [])].some(({ tables }) => casesTable(tables)),
      ),
  },
  {
    name: 'unknown-column',
    severity: 'error',
    summary: 'A field of a test case that is not a column of the table',
    fix: 'Name the column by its heading, with _ for each space, or add it to the table.',
    *code(code, { test }) {
      const columns = casesTable(test.tables)?.columns.map((column) => column.replaceAll('`', '')) ?? [];
      for (const at of code.all('member')) {
        if (columns.length === 0 || !isTestCase(code, at.object)) continue;
        if (columnNamed(columns, at.name) === undefined)
          yield { at, message: `The table has no column ${at.name}. Its columns are ${columns.join(', ')}.` };
      }
    },
  },
];
