import { ServiceError } from '../errors.js';
import type { Message } from '../wire/items.js';

export type Filter = (message: Message) => boolean;

const MOST_COPIES = 64;

/** RTS5: the test in `[filter=BASE64]name`, a JMESPath expression over a message's name and headers. */
export async function compileFilter(encoded: string): Promise<Filter> {
  const { default: jmespath } = await import('jmespath');
  const expression = Buffer.from(encoded, 'base64').toString();
  try {
    const tree = (jmespath as unknown as { compile(expression: string): unknown }).compile(expression);
    if (copiesMadeBy(tree) > MOST_COPIES) throw new Error('it uses join(), or builds too many lists and objects');
  } catch (error) {
    throw new ServiceError('invalidChannelName', `Invalid filter "${expression}": ${(error as Error).message}`);
  }
  return ({ name = null, extras }) => {
    try {
      return isTrue(jmespath.search({ name, headers: extras?.headers ?? {} }, expression));
    } catch {
      // Such as a function that meets a header of the wrong type.
      return false;
    }
  };
}

/** A bound on how many times an expression can repeat its input. `[@,@] | [@,@] | …` would fill any memory. */
function copiesMadeBy(node: unknown): number {
  if (typeof node !== 'object' || node === null) return 1;
  const { type = '', name, children = [] } = node as { type?: string; name?: string; children?: { type?: string }[] };
  if (type === 'Literal') return 1;
  if (type === 'Function' && name === 'join') return Infinity;
  const own = type.startsWith('MultiSelect') ? 1 + children.filter((child) => child.type !== 'Literal').length : 1;
  return Object.values(node).reduce((product: number, child) => product * copiesMadeBy(child), own);
}

/** In JMESPath, zero is true and whatever is empty is false. */
function isTrue(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.keys(value).length > 0;
  return value === 0 || Boolean(value);
}
