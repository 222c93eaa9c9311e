import { apiType, type Expression, type Statement, walk } from '../../spec/index.js';
import type { Role } from '../order.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { rootName } from './influence.js';
import type { Scope } from './scope.js';

function namesVariable(scope: Scope, expression: Expression): boolean {
  let found = false;
  walk(expression, (node) => {
    if (node.kind === 'name' && scope.find(node.name) !== undefined) found = true;
    return !found && node.kind !== 'lambda';
  });
  return found;
}

/** Methods that only report, and so look at a settled SDK as a property does. */
function onlyReports(name: string): boolean {
  return /^(exists|createRecoveryKey|hasNext|isLast|value|size|keys|values|entries|compact|compactJson)$/.test(name);
}

function roleOfExpression(scope: Scope, expression: Expression): Role {
  if (expression.kind === 'wait') return 'inert';
  if (expression.kind === 'fails') return roleOfExpression(scope, expression.operand);
  if (expression.kind === 'await') {
    const role = roleOfExpression(scope, expression.operand);
    return role === 'calls' || expression.operand.kind === 'call' ? role : 'inert';
  }
  if (expression.kind === 'call') {
    const root = rootName(expression) ?? '';
    const onSdk = scope.find(root) instanceof SdkObject || apiType(root)?.lineage.includes('Client');
    const reports = expression.callee.kind === 'member' && onlyReports(expression.callee.name);
    if (onSdk && !reports) return 'calls';
    if (root === 'install_mock' || root === 'uninstall_mock') return 'observes';
  }
  return namesVariable(scope, expression) ? 'observes' : 'inert';
}

/** Whether a `state` is read in the checks and readings that these statements begin with. */
export function readsState(scope: Scope, statements: Statement[]): boolean {
  let found = false;
  for (const statement of statements) {
    const reads = statement.kind === 'assert' || (statement.kind === 'assign' && roleOf(scope, statement) !== 'calls');
    if (!reads && statement.kind !== 'if') break;
    walk(statement, (node) => {
      found ||= node.kind === 'member' && node.name === 'state';
      return node.kind !== 'lambda' && node.kind !== 'wait';
    });
  }
  return found;
}

/** Whether a statement calls the SDK, looks at something that the SDK may still change, or does neither. */
export function roleOf(scope: Scope, statement: Statement): Role {
  switch (statement.kind) {
    case 'expression':
      return roleOfExpression(scope, statement.expression);
    case 'assign': {
      const { target, value } = statement;
      const role = roleOfExpression(scope, value);
      const fresh = target.kind === 'name' && scope.find(target.name) === undefined;
      // Resetting a counter or swapping a handler comes after whatever was already under way.
      return role === 'inert' && !fresh && !['wait', 'await', 'fails'].includes(value.kind) ? 'observes' : role;
    }
    case 'assert':
    case 'if':
    case 'while':
    case 'for':
    case 'return':
      return 'observes';
    default:
      return 'inert';
  }
}
