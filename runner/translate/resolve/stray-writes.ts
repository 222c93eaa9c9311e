import { apiType, type Node, type NodeOf, sourceOf } from '../../spec/index.js';
import type { Program } from '../program.js';
import { calleeName, type Code } from './code.js';
import { harnessTypes } from './harness-types.js';
import { holds, isEmptyCollection, isStep } from './steps.js';
import type { Fault } from './unknown-names.js';

const closes = (node: Node): boolean =>
  node.kind === 'expression' &&
  node.expression.kind === 'call' &&
  /^(?:CLOSE_CLIENT|close)$/.test(calleeName(node.expression));

/** Whether a variable that already has a value is given one that nothing reads. To blank it may be mere tidiness. */
function isUnreadVariable(code: Code, write: NodeOf<'assign'>): boolean {
  const { value } = write;
  const variable = code.variables.holders.get(value);
  if (!variable || variable.origins.length < 2 || write.declares) return false;
  if (value.kind === 'literal' ? !value.value : isEmptyCollection(value)) return false;
  const { nodes, holders } = code.variables;
  return variable.reads.every((read) => {
    const around = code.ancestors(read);
    const mayRunLater = around.some(({ kind }) => kind === 'lambda' || kind === 'hook' || kind === 'schedule');
    const counts = around.some((each) => holders.get(each) === variable);
    return mayRunLater ? counts : nodes.indexOf(read) < nodes.indexOf(write);
  });
}

/** Whether a field of the SDK's data or traffic is set, and no later line so much as names that field. */
function isUnreadField(code: Code, { target }: NodeOf<'assign'>, rest: Node[]): boolean {
  const field = target.kind === 'member' || target.kind === 'index' ? code.access(target) : undefined;
  if (!field) return false;
  const type = code.types.typeOf(field.owner)?.name ?? '';
  const ofSdk = type === 'Wire' || (!harnessTypes.has(type) && apiType(type)?.internal !== true && !!apiType(type));
  const mayRead = (node: Node): boolean =>
    ((node.kind === 'member' || node.kind === 'argument') && node.name === field.name) ||
    (node.kind === 'literal' && node.value === field.name) ||
    (node.kind === 'compare' &&
      node.left.kind !== 'literal' &&
      code.literal(node.right) === undefined &&
      node.right.kind !== 'member');
  return ofSdk && !holds(rest, mayRead);
}

/** `x = 1` among a test's last checks, where it can have no effect, stands for `ASSERT x == 1`. */
export function* strayWrites({ body }: Program, code: Code): Iterable<Fault> {
  const last = body.findLastIndex(
    (each) => !closes(each) && (!['assert', 'assign'].includes(each.kind) || holds(each, isStep)),
  );
  for (const [index, at] of body.entries()) {
    if (index <= last || at.kind !== 'assign' || at.target.kind === 'destructure' || at.value.kind === 'lambda')
      continue;
    if (body[index - 1]?.kind !== 'assert' && body[index + 1]?.kind !== 'assert') continue;
    if (at.target.kind === 'name' ? isUnreadVariable(code, at) : isUnreadField(code, at, body.slice(index + 1)))
      yield { at, message: `nothing reads what this sets; is ASSERT ${sourceOf(at.target)} == … meant?` };
  }
}
