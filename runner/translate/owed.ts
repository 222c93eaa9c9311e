import { children, type Node, type NodeOf, type Statement, walk } from '../spec/index.js';
import { fail, specError } from './stop.js';

/** How far a handler has got through a block. */
export interface Place {
  statements: Statement[];
  index: number;
}

/** `ASSERT false`, like `FAIL`, marks a place that must not be reached. */
function isCheck(node: Node): boolean {
  if (node.kind === 'assert') return !(node.condition.kind === 'literal' && node.condition.value === false);
  return node.kind === 'wait' || node.kind === 'fails';
}

/** A statement with a block of its own is accounted for by the place inside that block. */
function remaining({ statements, index }: Place): Statement[] {
  const current = statements[index];
  const entered = current !== undefined && (current.kind === 'if' || current.kind === 'either' || 'body' in current);
  return statements.slice(entered ? index + 1 : Math.max(0, index));
}

function hasCheck(statement: Statement): boolean {
  let found = false;
  walk(statement, (node) => {
    found ||= isCheck(node) || node.kind === 'assert';
    return node.kind !== 'lambda';
  });
  return found;
}

function namedFunction(node: Node): [name: string, code: NodeOf<'lambda'>] | undefined {
  if (node.kind === 'define') return [node.name, node.value];
  const named = node.kind === 'assign' && node.target.kind === 'name' && node.target.name;
  return named && node.value.kind === 'lambda' ? [named, node.value] : undefined;
}

/** The parts of a node that are not a branch. A named function counts where it is used. */
function certainParts(node: Node): Node[] {
  if (node.kind === 'if' || node.kind === 'conditional') return [node.condition];
  if (node.kind === 'logical') return [node.left];
  return node.kind === 'either' || namedFunction(node) ? [] : children(node);
}

/** The checks that a test has yet to make. */
export class Owed {
  /** The blocks that handlers are in the middle of, and those that are scheduled, at index -1. */
  readonly places = new Set<Place>();
  /** The blocks that ran. Each owes all its checks outside branches, those of its loops and listeners too. */
  readonly entered = new Set<Statement[]>();
  readonly made = new Set<Node>();

  /** Ends the test unless it has made every check that it owes. */
  requireNone(body: Statement[], definitions: Iterable<Statement>): void {
    const waiting = [...this.places].flatMap(remaining).find(hasCheck);
    if (waiting) {
      const stop = fail('the test ended while the handler that makes this check was still waiting');
      throw Object.assign(stop, { statement: waiting });
    }
    const functions = new Map([...definitions].map(namedFunction).filter((each) => each !== undefined));
    const unused = new Map<string, Node>();
    const used = new Set<string>();
    walk(body, (node, parent) => {
      const [name, code] = namedFunction(node) ?? [];
      if (name && code) [functions, unused].forEach((each) => each.set(name, code));
      if (node.kind === 'name' && !(parent?.kind === 'assign' && parent.target === node)) used.add(node.name);
    });
    this.require([...this.entered].flat(), functions, fail, 'its loop was empty, or nothing led to it');
    const idle = [...unused].flatMap(([name, code]) => (used.has(name) ? [] : code));
    this.require(idle, functions, specError, 'nothing calls its function');
  }

  private require(start: Node[], functions: Map<string, Node>, stop: typeof fail, why: string): void {
    const nodes = new Set(start);
    for (const node of nodes) {
      if (isCheck(node) && !this.made.has(node)) {
        const statement = node.kind === 'assert' ? node : undefined;
        throw Object.assign(stop(`this check never ran: ${why}`).at(node.span), { statement });
      }
      const code = node.kind === 'name' ? functions.get(node.name) : undefined;
      for (const part of code ? [code] : certainParts(node)) nodes.add(part);
    }
  }
}
