import { entriesOf } from '../builtins/library/maps.js';
import { asList } from '../values/expect.js';
import { type Arguments, Dict, HostObject, type Value } from '../values/value.js';

/** `f(...items)` gives a list's items in order, and a map's entries by name. */
export function spreadInto(args: Arguments, value: Value): void {
  if (value instanceof Dict || value instanceof HostObject)
    entriesOf(value).forEach((each, name) => args.named.set(name, each));
  else for (const item of asList(value)) args.positional.push(item);
}
