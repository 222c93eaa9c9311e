import { type Expression, type NodeOf, sourceOf } from '../../spec/index.js';
import { calleeName, type Code } from './code.js';

/** The operands of a chain of ANDs, or of ORs. */
export const operandsOf = (node: Expression, operator: 'and' | 'or'): Expression[] =>
  node.kind === 'logical' && node.operator === operator
    ? [node.left, node.right].flatMap((side) => operandsOf(side, operator))
    : [node];

export const sizes = /^(?:length|len|size|count)$/i;

/** Some of the SDK's data has a `count` of its own, which may be negative. */
function isSize(code: Code, node: Expression): boolean {
  const source = code.resolve(node);
  if (source.kind === 'member') return source.name === 'length';
  return source.kind === 'call' && sizes.test(calleeName(source));
}

/** The least that a size can be, or a sum or product of sizes and numbers. */
function least(code: Code, node: Expression): number | undefined {
  if (isSize(code, node) || (node.kind === 'call' && calleeName(node) === 'abs')) return 0;
  if (node.kind !== 'arithmetic') return undefined;
  const constant = (side: Expression): number | undefined => {
    const value = code.literal(side);
    return typeof value === 'number' ? value : undefined;
  };
  const left = constant(node.left) ?? least(code, node.left);
  const right = constant(node.right) ?? (node.operator === '-' ? undefined : least(code, node.right));
  if (left === undefined || right === undefined) return undefined;
  if (node.operator === '*') return left >= 0 && right >= 0 ? left * right : undefined;
  return node.operator === '+' ? left + right : node.operator === '-' ? left - right : undefined;
}

/** Whether the test makes this list itself, so that it is there whatever it holds. */
export function isMadeList(code: Code, node: Expression): boolean {
  const source = code.resolve(node);
  if (source.kind === 'call')
    return source.callee.kind === 'member' && /^(?:filter|where|map)$/.test(source.callee.name);
  return source.kind === 'query' ? source.operator === 'filter' : ['list', 'comprehension'].includes(source.kind);
}

/** The outcome of comparing a size with a bound that no size is below. */
function againstBound(code: Code, { operator, left, right }: NodeOf<'compare'>): boolean | undefined {
  if (!/^[<>]/.test(operator)) return undefined;
  const first = least(code, left) !== undefined;
  const floor = least(code, first ? left : right);
  if (floor === undefined) return undefined;
  const other = first ? right : left;
  const written = code.literal(other.kind === 'negate' ? other.operand : other);
  if (typeof written !== 'number') return undefined;
  const bound = other.kind === 'negate' ? -written : written;
  const above = operator.startsWith('>') === first;
  return bound < floor || (bound === floor && operator.endsWith('=') === above) ? above : undefined;
}

function textOf(node: Expression): string {
  if (node.kind === 'not') return `NOT ${textOf(node.operand)}`;
  if (node.kind === 'is') return `${sourceOf(node.subject)} IS ${node.names.join()}`;
  return node.kind === 'compare' ? `${sourceOf(node.left)} ${node.operator} ${sourceOf(node.right)}` : sourceOf(node);
}

/** The outcome of a condition, if it is the same on every SDK. */
export function fixedOutcome(code: Code, node: Expression): boolean | undefined {
  if (node.kind === 'not') {
    const outcome = fixedOutcome(code, node.operand);
    return outcome === undefined ? undefined : !outcome;
  }
  if (node.kind === 'logical') {
    const operands = operandsOf(node, node.operator);
    const decisive = node.operator === 'or';
    const outcomes = operands.map((each) => fixedOutcome(code, each));
    const texts = operands.map(textOf);
    if (outcomes.includes(decisive) || texts.some((text) => texts.includes(`NOT ${text}`))) return decisive;
    return outcomes.includes(undefined) ? undefined : !decisive;
  }
  if (node.kind === 'is')
    return node.names.includes('List') && !node.itemType && isMadeList(code, node.subject) ? true : undefined;
  if (node.kind === 'compare') {
    const ofNull = node.operator === '==' && code.literal(node.right) === null;
    return ofNull && isMadeList(code, node.left) ? false : againstBound(code, node);
  }
  const value = code.literal(node);
  return typeof value === 'boolean' ? value : undefined;
}
