import {
  type CodeBlock,
  type Node,
  type NodeOf,
  parseBlock,
  type ParseError,
  parseShared,
  type SharedCode,
  type SpecTable,
  type Statement,
  walk,
} from '../spec/index.js';
import { isBuiltin, isLibraryFunction } from './builtins/index.js';
import { boundNames, spellOut } from './shorthand.js';

type Definition = NodeOf<'define' | 'assign'>;

/** A test's code, with what its file and the helpers give it. */
export interface Program {
  body: Statement[];
  hooks: NodeOf<'hook'>[];
  /** Evaluated when the test first names them, so the examples among them never run. */
  definitions: Map<string, Definition>;
  tables: SpecTable[];
}

/** What blocks outside the tests define, and what they would if it parsed. */
interface Definitions {
  sound: Map<string, Definition>;
  unparsed: Map<string, ParseError>;
}

const parsedShared = new Map<string, SharedCode>();

function sharedCode(block: CodeBlock): SharedCode {
  const key = `${block.file}:${block.line}:${block.text}`;
  const parsed = parsedShared.get(key) ?? parseShared(block);
  parsedShared.set(key, parsed);
  return parsed;
}

function definedName(statement: Statement): string | undefined {
  if (statement.kind === 'define') return statement.name;
  return statement.kind === 'assign' && statement.target.kind === 'name' ? statement.target.name : undefined;
}

/** Adds a block's definitions. The last one of a name stands, whether or not it parses. */
function addFrom(block: CodeBlock, into: Definitions, wanted: (name: string, isFunction: boolean) => boolean): void {
  const { statements, unparsed } = sharedCode(block);
  for (const statement of statements) {
    const name = definedName(statement);
    if (name === undefined || !wanted(name, statement.kind === 'define')) continue;
    into.sound.set(name, statement as Definition);
    into.unparsed.delete(name);
  }
  for (const { name, kind, error } of unparsed) {
    if (name === undefined || !wanted(name, kind === 'function')) continue;
    const rival = into.sound.get(name)?.span;
    if (rival?.block.text === block.text && rival.line > error.line) continue;
    into.sound.delete(name);
    into.unparsed.set(name, error);
  }
}

const helperDefinitions = new WeakMap<CodeBlock[], Definitions>();

/** A helper gives its functions and its constants in capitals. Its other code, and the mocks it describes, are prose. */
function fromHelpers(helpers: CodeBlock[]): Definitions {
  let definitions = helperDefinitions.get(helpers);
  if (!definitions) {
    definitions = { sound: new Map(), unparsed: new Map() };
    const wanted = (name: string, isFunction: boolean): boolean =>
      (!isBuiltin(name) || isLibraryFunction(name)) && (isFunction || name === name.toUpperCase());
    for (const block of helpers) addFrom(block, definitions, wanted);
    helperDefinitions.set(helpers, definitions);
  }
  return { sound: new Map(definitions.sound), unparsed: new Map(definitions.unparsed) };
}

/** Reports each unparsed definition that the code names, itself or through other definitions. */
function requireParsed(code: Node[], { sound, unparsed }: Definitions, report: (error: ParseError) => void): void {
  if (unparsed.size === 0) return;
  const parts = new Set<Node[] | Definition>([code]);
  for (const part of parts) {
    let own: Set<string> | undefined;
    walk(part, (node) => {
      if (node.kind !== 'name') return;
      const [error, definition] = [unparsed.get(node.name), sound.get(node.name)];
      if ((!error && !definition) || (own ??= boundNames([part].flat())).has(node.name)) return;
      if (error) report(error);
      if (definition) parts.add(definition);
    });
  }
}

/** Throws a ParseError if the test's own code, a hook that would run with it or a definition that it needs does not parse. */
export function assemble(
  { blocks, tables, shared }: { blocks: CodeBlock[]; tables: SpecTable[]; shared: CodeBlock[] },
  helpers: CodeBlock[],
  /** Takes the errors that are outside the test, for a caller that goes on without those parts. */
  onUnparsed = (error: ParseError): void => {
    throw error;
  },
): Program {
  const definitions = fromHelpers(helpers);
  const program: Program = { body: [], hooks: [], definitions: definitions.sound, tables };
  for (const block of shared) {
    const { statements, unparsed } = sharedCode(block);
    for (const { kind, error } of unparsed) if (kind === 'hook') onUnparsed(error);
    program.hooks.push(...statements.filter((statement) => statement.kind === 'hook'));
    addFrom(block, definitions, () => true);
  }
  const own = blocks.flatMap((block) => parseBlock(block));
  const inHooks = boundNames(program.hooks);
  spellOut(own, (name) => definitions.sound.has(name) || definitions.unparsed.has(name) || inHooks.has(name));
  for (const statement of own) {
    if (statement.kind === 'hook') program.hooks.push(statement);
    else program.body.push(statement);
  }
  requireParsed([...program.hooks, ...program.body], definitions, onUnparsed);
  return program;
}
