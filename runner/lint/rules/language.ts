import { apiType, apiTypeNames } from '../../ably/api.js';
import { enums } from '../../ably/enums.js';
import { parseBlock, ParseError, sourceOf, type Node, type NodeOf } from '../../language/index.js';
import type { CodeBlock } from '../../spec/index.js';
import { didYouMean } from '../../support/suggest.js';
import { builtinNames, isBuiltin } from '../../translate/builtins/index.js';
import { bareMember } from '../../translate/evaluate/names.js';
import { plainTypes } from '../../translate/evaluate/type-tests.js';
import { casesTable } from '../../translate/test-cases.js';
import { calleeName, type Code } from '../analysis/code.js';
import { itemOf, membersOf } from '../analysis/type-refs.js';
import type { Subject } from '../context/types.js';
import type { Problem, Rule } from '../types.js';

const isProse = ({ text }: CodeBlock): boolean => /^\s*(?:Given|When|Then) /m.test(text);

function syntaxErrors(blocks: CodeBlock[]): Problem[] {
  return blocks.flatMap((block) => {
    try {
      parseBlock(block);
      return [];
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return [{ at: { file: error.file, line: error.line, column: error.column }, message: error.message }];
    }
  });
}

/** Whether the test or something that it calls has a check. What a hook checks is no evidence for the test. */
function hasCheck(code: Code): boolean {
  const isCheck = (node: Node): boolean =>
    ['assert', 'fails', 'wait'].includes(node.kind) || (node.kind === 'call' && calleeName(node) === 'FAIL');
  return code.variables.nodes.some((node) => isCheck(node) && code.ancestors(node).at(-1)?.kind !== 'hook');
}

function isGlobal(name: string, { test, document }: Subject): boolean {
  if (name === 'test_cases') return [test, ...(test.parts ?? [])].some(({ tables }) => casesTable(tables));
  return name === 'PROTOCOL' || isBuiltin(name) || isType(name) || document.idl.has(name) || !!bareMember(name);
}

const isType = (name: string): boolean => enums.has(name) || apiType(name) !== undefined;

/** Names that need no variable: the fields of an item or an error, and what an AFTER hook tests for null. */
function isImplied(code: Code, node: NodeOf<'name'>): boolean {
  const around = code.ancestors(node);
  const inside = (part: Node): boolean => part === node || around.includes(part);
  return around.some((outer) => {
    if (outer.kind === 'compare') return outer.operator === 'has' && outer.right === node;
    if (outer.kind === 'fails') return outer.checks.some(inside) && apiType('ErrorInfo')?.members.has(node.name);
    if (outer.kind === 'hook' && outer.when === 'after')
      return code
        .equalities()
        .some(({ subject, value }) => sourceOf(subject) === node.name && code.literal(value) === null);
    if (outer.kind !== 'query' || !inside(outer.condition)) return false;
    const item = itemOf(code.types.typeOf(outer.source));
    return !outer.variable || ((item && membersOf(item))?.has(node.name) ?? true);
  });
}

export const languageRules: Rule[] = [
  {
    name: 'syntax',
    severity: 'error',
    summary: 'Pseudocode that does not parse',
    fix: 'Rewrite the line as docs/grammar.md describes. Words that only explain go after #.',
    test: ({ test }) => syntaxErrors(test.blocks.filter((block) => !isProse(block))),
    // Other code outside the tests may be an illustration. If a test needs it, `unknown-name` says so.
    document: ({ spec }) => syntaxErrors(spec?.shared.filter(({ text }) => /^\s*(?:BEFORE|AFTER)\b/m.test(text)) ?? []),
  },
  {
    name: 'prose-test',
    severity: 'error',
    summary: 'A test with no pseudocode, or in Given/When/Then prose',
    fix: 'Write its setup, steps and assertions as pseudocode.',
    *test({ test }) {
      const prose = test.blocks.find((block) => isProse(block) && syntaxErrors([block]).length > 0);
      if (prose) yield { at: prose.line, message: 'The test is written in prose, which cannot run.' };
      if (test.blocks.length === 0 && !test.parts && !test.refusal)
        yield { at: test.line, message: 'The test has no pseudocode.' };
    },
  },
  {
    name: 'no-check',
    severity: 'error',
    summary: 'A test that checks nothing',
    fix: 'Add an ASSERT, a FAILS WITH or an AWAIT_STATE that fails when the SDK breaks the rule.',
    code: (code, { test }) => (hasCheck(code) ? [] : [{ at: test.line, message: 'The test makes no check.' }]),
  },
  {
    name: 'no-effect',
    severity: 'error',
    summary: 'A line that computes a value and drops it',
    fix: 'Put ASSERT before it, or make it a comment.',
    code: (code) =>
      code
        .all('expression')
        .filter(({ expression }) => ['compare', 'is', 'not', 'literal', 'name', 'member'].includes(expression.kind))
        .map((at) => ({ at, message: 'This line does nothing.' })),
  },
  {
    name: 'placeholder',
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
    *code(code, subject) {
      for (const [at, variable] of code.variables.reads) {
        if (variable || isGlobal(at.name, subject) || isImplied(code, at)) continue;
        const known = [...code.variables.names, ...builtinNames(), ...apiTypeNames(), ...enums.keys()];
        const candidates = at.name.length > 4 ? known.filter((name) => name !== at.name) : [];
        yield { at, message: `${at.name} is not defined.${didYouMean(at.name, candidates)}` };
      }
      for (const at of code.all('is'))
        for (const name of [...at.names, at.itemType ?? []].flat()) {
          const known = Object.hasOwn(plainTypes, name) || isType(name) || subject.document.idl.has(name);
          if (!known && !code.variables.names.has(name))
            yield { at, message: `${name} is not a type.${didYouMean(name, apiTypeNames())}` };
        }
    },
  },
];
