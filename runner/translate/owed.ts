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

/** The checks made by one round of a loop, or by one written call of a function over all the times that it ran. */
export class Account {
  readonly made = new Set<Node>();

  constructor(
    readonly body: Statement[],
    readonly calls = new Map<Node, Account>(),
  ) {}

  of(call: NodeOf<'call'>, { body }: NodeOf<'lambda'>): Account {
    const known = this.calls.get(call);
    const account = known?.body === body ? known : new Account(body);
    this.calls.set(call, account);
    return account;
  }
}

/** The first node of this code, outside its branches, that meets the test. It follows the names of `functions`. */
function firstCertain(code: Node[], functions: Map<string, Node>, test: (node: Node) => boolean): Node | undefined {
  const nodes = new Set(code);
  for (const node of nodes) {
    if (test(node)) return node;
    const named = node.kind === 'name' ? functions.get(node.name) : undefined;
    for (const part of named ? [named] : certainParts(node)) nodes.add(part);
  }
  return undefined;
}

const firstCheck: typeof firstCertain = (code, functions, test) =>
  firstCertain(code, functions, (node) => isCheck(node) && test(node));

function refuse(check: Node | undefined, stop: typeof fail, why: string): void {
  if (!check) return;
  const statement = check.kind === 'assert' ? check : undefined;
  throw Object.assign(stop(`this check never ran: ${why}`).at(check.span), { statement });
}

function holdsKind(code: Node | Node[], ...kinds: Node['kind'][]): boolean {
  let found = false;
  walk(code, ({ kind }) => ((found ||= kinds.includes(kind)), kind !== 'lambda'));
  return found;
}

/** Whether a round may leave a check to a function that is never called. */
export const owesEachRound = ({ body }: NodeOf<'for'>): boolean => holdsKind(body, 'lambda');

/** Whether a TRY is one of several attempts, of which only one has to work. `around` is nearest first. */
export function isAttempt(statement: NodeOf<'try'>, around: Node[]): boolean {
  const loop = around.find(({ kind }) => ['for', 'while', 'repeat', 'lambda'].includes(kind));
  if (!loop || loop.kind === 'lambda') return holdsKind(statement, 'return');
  return loop.kind === 'while' || holdsKind(loop, 'break', 'return');
}

/** The checks that a test has yet to make. */
export class Owed {
  /** The blocks that handlers are in the middle of, and those that are scheduled, at index -1. */
  readonly places = new Set<Place>();
  /** The blocks that ran. Each owes all its checks outside branches, those of its loops and listeners too. */
  readonly entered = new Set<Statement[]>();
  /** What an empty loop or a TRY passed over, even if it ran another time. */
  skipped = new Set<Statement[]>();
  /** The rounds of loops that ran to their end. */
  readonly rounds = new Set<Account>();
  readonly root = new Account([]);

  /** What a hook left out is not the test's to make. */
  forgive(): void {
    for (const debts of [this.entered, this.skipped, this.rounds, this.root.calls]) debts.clear();
  }

  /** Ends the test unless it has made every check that it owes. `unheard` is the code of listeners that lack a call. */
  requireNone(body: Statement[], definitions: Iterable<Statement>, unheard: Statement[]): void {
    const waiting = [...this.places].flatMap(remaining).find(hasCheck);
    if (waiting) {
      const stop = fail('the test ended while the handler that makes this check was still waiting');
      throw Object.assign(stop, { statement: waiting });
    }
    const functions = new Map([...definitions].map(namedFunction).filter((each) => each !== undefined));
    const unused = new Map<string, Node>();
    const replaced: Node[] = [];
    const used = new Set<string>();
    walk(body, (node, parent) => {
      const [name, code] = namedFunction(node) ?? [];
      if (name && code && !parent) replaced.push(...[unused.get(name) ?? []].flat());
      if (name && code) [functions, unused].forEach((each) => each.set(name, code));
      if (node.kind === 'name' && !(parent?.kind === 'assign' && parent.target === node)) used.add(node.name);
    });
    const unmade = (check: Node): boolean => !this.root.made.has(check);
    refuse(firstCheck([...this.entered].flat(), functions, unmade), fail, 'its loop was empty, or nothing led to it');
    const idle = [...unused].flatMap(([name, code]) => (used.has(name) ? [] : code));
    refuse(firstCheck([...idle, ...replaced], functions, unmade), specError, 'nothing calls its function');
    // A wait may be there only to bring something about, so once is enough for it.
    const asserts = (check: Node): boolean => check.kind !== 'wait';
    refuse(
      firstCheck([...this.skipped].flat(), functions, asserts),
      fail,
      'one time, its loop was empty or its TRY went the other way',
    );
    const callsCheck = (node: Node): boolean =>
      node.kind === 'call' && node.callee.kind === 'name' && !!firstCheck([node.callee], functions, asserts);
    const unmadeCall = firstCertain([...this.entered].flat(), functions, (node) => unmade(node) && callsCheck(node));
    refuse(unmadeCall, fail, 'nothing led to this call of its function');
    const leftOut = ({ body, made }: Account): Node | undefined =>
      firstCheck(body, new Map(), (check) => asserts(check) && !made.has(check));
    for (const round of this.rounds) refuse(leftOut(round), fail, 'one round of its loop did not reach it');
    const calls = [...this.root.calls];
    for (const [call, account] of calls) {
      refuse(leftOut(account), fail, `the call on line ${call.span.line} did not reach it`);
      calls.push(...account.calls);
    }
    refuse(firstCheck(unheard, functions, asserts), fail, 'not every object that has its listener called it');
  }
}
