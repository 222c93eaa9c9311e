import { apiType, isDeclaredMember, memberName, sourceOf, type Statement } from '../spec/index.js';
import { fail, specError, type Stop } from './stop.js';
import { Dict, HeaderDict, TextDict, type Value } from './values/value.js';

/** Whether two words differ only in case, or by one letter that is added, changed or swapped with the next. */
export function isSlip(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const rests = (i: number, j: number): boolean => a.slice(at + i) === b.slice(at + j);
  return rests(1, 1) || rests(0, 1) || rests(1, 0) || (a[at] === b[at + 1] && a[at + 1] === b[at] && rests(2, 2));
}

/** A mock may send fields that no SDK knows, but one that is a letter away from a real one is meant as that. */
export function misspeltField(
  type: string | undefined,
  name: string,
  given: (string | undefined)[],
): string | undefined {
  const members = apiType(type ?? '')?.members;
  if (!members || name.length < 4 || members.has(memberName(name))) return undefined;
  const meant = [...members.keys()].find((member) => !given.includes(member) && isSlip(name, member));
  return meant && `${type} has no member named ${name}. Did you mean ${meant}?`;
}

/**
 * A misspelling of one of the protocol's names must not pass for a field that was left out. The SDK may be the one that
 * misspells, so this speaks up only if the test would otherwise pass.
 */
export class Slips {
  private first: Stop | undefined;
  private readonly maps = new WeakMap<Value[], Dict>();
  private readonly headers = new Set<string>();

  constructor(private readonly run: { statement: Statement | undefined }) {}

  keysOf(map: Dict): Value[] {
    const keys = [...map.entries.keys()];
    this.maps.set(keys, map);
    return keys;
  }

  /** The spec looked for `key` in a map, or among its keys. */
  sought(holder: Value, key: Value): void {
    const map = Array.isArray(holder) ? this.maps.get(holder) : holder;
    const { statement } = this.run;
    if (this.first || !statement || !(map instanceof Dict) || typeof key !== 'string') return;
    if (map instanceof TextDict && key.includes('=') && !map.has(key))
      this.first = Object.assign(specError(`${key} is no name; look the name up, and compare its value`), {
        statement,
      });
    if (map.has(key) || !/^[a-z][a-z_-]*$/i.test(key)) return;
    for (const other of map.entries.keys()) {
      // Short names are all alike, as are those of a series such as paramA and paramB.
      const near = key.length > 3 ? isSlip(key, other) : key.toLowerCase() === other.toLowerCase();
      if (!near || /\d|[-_].$|[a-z][A-Z]$/.test(other)) continue;
      const declared = isDeclaredMember(key);
      const ofProtocol = map instanceof TextDict || (isDeclaredMember(other) && !declared);
      // A statement may allow for both spellings.
      if (
        !ofProtocol ||
        sourceOf(statement)
          .split(/[^\w-]+/)
          .includes(other)
      )
        continue;
      const stop = (declared ? fail : specError)(`there is no ${key} here, but there is ${other}; one is misspelt`);
      this.first = Object.assign(stop, { statement });
    }
  }

  read(value: Value): void {
    if (value instanceof HeaderDict) for (const name of value.entries.keys()) this.headers.add(name);
  }

  /** Taken out of their map, the names of headers are plain text, and in lower case. */
  requireHeaderCase(found: Value, written: Value): void {
    if (typeof written !== 'string') return;
    const name = written.toLowerCase();
    if (name !== written && this.headers.has(name) && [found].flat().includes(name))
      throw specError(`the names of headers are listed in lower case, so write "${name}"`);
  }

  requireNone(): void {
    if (this.first) throw this.first;
  }
}
