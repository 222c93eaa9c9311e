import { isCollection, type Origin } from '../provenance.js';
import type { Run } from '../run.js';
import { specError } from '../stop.js';
import { Dict, type Value } from '../values/value.js';

/** The methods and functions that change a list or a map in place. */
export const changesInPlace =
  /^(?:append|push|add|extend|clear|remove|pop|shift|unshift|insert|delete|put|set|update|reverse$|sort(?!ed)|SORT|<delete>)/;

/** Adding, which a loop may do very often, shows in the length alone. */
function contentsOf(collection: Dict | Value[], method: string): Value[] {
  if (collection instanceof Dict) return [...collection.entries].flat();
  return /^(?:reverse|sort)/i.test(method) ? [...collection] : [collection.length];
}

/** Call this before a method of `holder`, and what it gives afterwards, with the origin of the arguments. */
export function watchChanges(run: Run, holder: Value, method: string): ((origin: Origin) => void) | undefined {
  if (!isCollection(holder) || !changesInPlace.test(method)) return undefined;
  const before = contentsOf(holder, method);
  const length = Array.isArray(holder) ? holder.length : 0;
  return (origin) => {
    const now = contentsOf(holder, method);
    if (now.length === before.length && now.every((part, index) => part === before[index])) return;
    if (Array.isArray(holder) && holder.length > length && run.mocks.views.has(holder))
      throw specError("only the SDK adds to a mock's list");
    run.provenance.put(holder, undefined, null, origin);
    run.shared.written(holder, holder instanceof Dict ? 'part' : 'items');
  };
}
