import type { Expression, NodeOf } from '../../spec/index.js';
import { calleeName, type Code } from './code.js';
import { isEmptyCollection, isInside } from './steps.js';
import { sizes } from './truisms.js';
import type { Variable } from './variables.js';

function withoutSize(node: Expression): Expression | undefined {
  if (node.kind === 'member') return sizes.test(node.name) ? node.object : undefined;
  return node.kind === 'call' && sizes.test(calleeName(node)) ? node.args[0]?.value : node;
}

/** The list that this is, or is the size of, if it starts empty and nothing but functions, which add to it, uses it. */
function recordOf(code: Code, side: Expression): Variable | undefined {
  const name = withoutSize(side);
  const variable = name?.kind === 'name' ? code.variables.reads.get(name) : undefined;
  if (!variable?.origins.every((origin) => origin.kind === 'value' && isEmptyCollection(origin.of))) return undefined;
  const others = variable.reads.filter((read) => read !== name);
  const adds = (read: Expression): boolean => {
    const member = code.variables.parents.get(read);
    return member?.kind === 'member' && /^(?:append|push|add)$/.test(member.name) && isInside(code, read, 'lambda');
  };
  return others.length > 0 && others.every(adds) ? variable : undefined;
}

/** Whether all that the test asks of two lists which listeners fill is that they agree. */
export function comparesOnlyRecords(code: Code, node: NodeOf<'compare'>): boolean {
  return node.operator === '==' && code.isAsserted(node) && !!recordOf(code, node.left) && !!recordOf(code, node.right);
}
