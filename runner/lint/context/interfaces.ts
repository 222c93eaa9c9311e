import { type CodeBlock, declaredNames } from '../../spec/index.js';

const read = new WeakMap<CodeBlock[], Map<string, Set<string>>[]>();

/** The members that a file's helpers give `name`, in the block that declares `mock`: two mocks share some names. */
export function helperInterface(helpers: CodeBlock[], mock: string, name: string): Set<string> | undefined {
  const blocks = read.get(helpers) ?? helpers.map(({ text }) => declaredNames(text));
  read.set(helpers, blocks);
  return blocks.findLast((types) => types.has(mock))?.get(name);
}
