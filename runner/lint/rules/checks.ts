import type { Node } from '../../spec/index.js';
import { calleeName, type Code, faultsOf } from '../../translate/index.js';
import type { Rule } from '../types.js';

/** The checks of the test and of the functions that it uses. What a hook checks is no evidence for the test. */
function checksIn(code: Code): Node[] {
  const isCheck = (node: Node): boolean =>
    ['assert', 'fails', 'wait'].includes(node.kind) || (node.kind === 'call' && calleeName(node) === 'FAIL');
  return code.variables.nodes.filter((node) => isCheck(node) && code.ancestors(node).at(-1)?.kind !== 'hook');
}

export const checkRules: Rule[] = [
  {
    name: 'no-check',
    severity: 'error',
    summary: 'A test that checks nothing',
    fix: 'Add an ASSERT, a FAILS WITH or an AWAIT_STATE that fails when the SDK breaks the rule.',
    code: (code, { test }) =>
      checksIn(code).length > 0 ? [] : [{ at: test.line, message: 'The test makes no check.' }],
  },
  {
    name: 'refused-by-run',
    severity: 'error',
    summary: 'Any other code that a run refuses before it starts, such as a check that cannot fail',
    fix: 'Rewrite the line as the message says. Until then the test is a spec-error on every SDK.',
    fallback: true,
    *code(code, _, program) {
      for (const { at, message } of faultsOf(program, code))
        yield { at, message: message.replace(/^this\b/, 'This').replace(/(?<![.?])$/, '.') };
    },
  },
  {
    name: 'conditional-check',
    severity: 'warning',
    summary: 'A test whose checks are all under one IF with no ELSE',
    fix: 'Assert the alternatives with OR, or add an ELSE that checks the other case.',
    *code(code) {
      const [at, ...others] = new Set(checksIn(code).map((check) => code.ancestors(check).at(-1)));
      if (at?.kind === 'if' && at.otherwise.length === 0 && others.length === 0)
        yield { at, message: 'When this condition is false, the test checks nothing.' };
    },
  },
];
