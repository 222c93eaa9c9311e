import type { core } from 'zod';
import { readText, UsageError } from '../../../runner/support/index.js';
import type { BindingTable } from './schema.js';

type Problem = Pick<core.$ZodIssue, 'path' | 'message'>;

/** A union reports each of its alternatives. The one that was meant is the one of the right JSON type. */
function problems(issue: core.$ZodIssue): Problem[] {
  if (issue.code === 'invalid_key') return issue.issues.map(({ message }) => ({ path: issue.path, message }));
  if (issue.code !== 'invalid_union') return [issue];
  const meant = issue.errors.find((each) => !each.some(({ code, path }) => code === 'invalid_type' && !path.length));
  if (!meant) return [issue];
  return meant.flatMap(problems).map(({ path, message }) => ({ path: [...issue.path, ...path], message }));
}

/** Reads a binding table, in YAML or JSON. */
export async function readBindingTable(path: string): Promise<BindingTable> {
  const [{ isNode, LineCounter, parseDocument }, { bindingSchema }] = await Promise.all([
    import('yaml'),
    import('./schema.js'),
  ]);
  const refuse = (lines: string[]): UsageError =>
    new UsageError('BAD_BINDING', `${lines.join('\n')}\nSee docs/reference/binding-tables.md.`);
  const lineCounter = new LineCounter();
  const document = parseDocument(readText(path), { lineCounter, merge: true, prettyErrors: false });
  const at = (offset = 0): string => `${path}:${lineCounter.linePos(offset).line}`;
  const [fault] = document.errors;
  if (fault) throw refuse([`${at(fault.pos[0])}: ${fault.message}`]);
  let json: unknown;
  try {
    json = JSON.parse(JSON.stringify(document.toJS()));
  } catch (error) {
    throw refuse([`${path}: ${(error as Error).message.split('\n')[0]}`]);
  }
  const { data, error } = bindingSchema.safeParse(json);
  if (data) return data;
  throw refuse(
    error.issues.flatMap(problems).map(({ path: keys, message }) => {
      const node = keys.map((_, index) => document.getIn(keys.slice(0, index + 1), true)).findLast(isNode);
      return [at(node?.range?.[0]), keys.join('.'), message].filter(Boolean).join(': ');
    }),
  );
}
