import { type Node, sourceOf, type Statement, walk } from '../spec/index.js';
import type { RunningTest } from './running-test.js';
import { fail } from './stop.js';

/** How far a handler has got through a block. */
export interface Place {
  statements: Statement[];
  index: number;
}

const isCheck = ({ kind }: Node): boolean => kind === 'assert' || kind === 'wait' || kind === 'fails';

/** A statement with a block of its own is accounted for by the place inside that block. */
function remaining({ statements, index }: Place): Statement[] {
  const current = statements[index];
  const entered = current !== undefined && (current.kind === 'if' || current.kind === 'either' || 'body' in current);
  return statements.slice(entered ? index + 1 : Math.max(0, index));
}

function hasCheck(statement: Statement): boolean {
  let found = false;
  walk(statement, (node) => {
    found ||= isCheck(node);
    return node.kind !== 'lambda';
  });
  return found;
}

/** The checks that a test has yet to make. */
export class Owed {
  /** The blocks that handlers are in the middle of, and those that are scheduled, at index -1. */
  readonly places = new Set<Place>();
  readonly reached = new Set<Statement>();

  constructor(private readonly run: RunningTest) {}

  /** Fails the test if it ends before a handler has made its checks. */
  requireNone(): void {
    const statement = [...this.places].flatMap(remaining).find(hasCheck);
    if (!statement) return;
    throw Object.assign(fail('the test ended while the handler that makes this check was still waiting'), {
      statement,
    });
  }

  /** A branch of an IF may rightly be left out, and so may an `ASSERT false`. */
  warnOfUnreached(body: Statement[]): void {
    walk(body, (node) => {
      if (node.kind === 'assert' && node.condition.kind !== 'literal' && !this.reached.has(node)) {
        this.run.warn('unreached-check', 'This check never ran.', node.span);
      }
      return node.kind !== 'if' && node.kind !== 'either' && node.kind !== 'assert' && /assert/i.test(sourceOf(node));
    });
  }
}
