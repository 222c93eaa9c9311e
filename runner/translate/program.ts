import { type CodeBlock, type NodeOf, parseBlock, ParseError, type SpecTable, type Statement } from '../spec/index.js';
import { isBuiltin } from './builtins/index.js';

type Definition = NodeOf<'define' | 'assign'>;

/** A test's code, with what its file and the helpers give it. */
export interface Program {
  body: Statement[];
  hooks: NodeOf<'hook'>[];
  /** Evaluated when the test first names them, so the examples among them never run. */
  definitions: Map<string, Definition>;
  tables: SpecTable[];
}

const parsedShared = new Map<string, Statement[] | ParseError>();

function parseShared(block: CodeBlock): Statement[] | ParseError {
  const key = `${block.file}:${block.line}:${block.text}`;
  let parsed = parsedShared.get(key);
  if (!parsed) {
    try {
      parsed = parseBlock(block);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      parsed = error;
    }
    parsedShared.set(key, parsed);
  }
  return parsed;
}

function definedName(statement: Statement): string | undefined {
  if (statement.kind === 'define') return statement.name;
  return statement.kind === 'assign' && statement.target.kind === 'name' ? statement.target.name : undefined;
}

const helperDefinitions = new WeakMap<CodeBlock[], Map<string, Definition>>();

/** A helper gives its functions and its constants in capitals. Its other code, and the mocks it describes, are prose. */
function fromHelpers(helpers: CodeBlock[]): Map<string, Definition> {
  let definitions = helperDefinitions.get(helpers);
  if (!definitions) {
    definitions = new Map();
    for (const statement of helpers
      .map(parseShared)
      .flatMap((parsed) => (parsed instanceof ParseError ? [] : parsed))) {
      const name = definedName(statement);
      if (name === undefined || isBuiltin(name) || (statement.kind === 'assign' && name !== name.toUpperCase()))
        continue;
      definitions.set(name, statement as Definition);
    }
    helperDefinitions.set(helpers, definitions);
  }
  return definitions;
}

/** Throws a ParseError if the test's own code, or a hook that would run with it, does not parse. */
export function assemble(
  { blocks, tables, shared }: { blocks: CodeBlock[]; tables: SpecTable[]; shared: CodeBlock[] },
  helpers: CodeBlock[],
): Program {
  const program: Program = { body: [], hooks: [], definitions: new Map(fromHelpers(helpers)), tables };
  for (const block of shared) {
    const parsed = parseShared(block);
    if (parsed instanceof ParseError && /^\s*(BEFORE|AFTER)\b/m.test(block.text)) throw parsed;
    for (const statement of parsed instanceof ParseError ? [] : parsed) {
      const name = definedName(statement);
      if (statement.kind === 'hook') program.hooks.push(statement);
      else if (name !== undefined) program.definitions.set(name, statement as Definition);
    }
  }
  for (const statement of blocks.flatMap(parseBlock)) {
    if (statement.kind === 'hook') program.hooks.push(statement);
    else program.body.push(statement);
  }
  return program;
}
