import { readIdl } from './idl/read-idl.js';

/** The names of the members of each interface that a helper spec's block declares, inherited ones included. */
export function declaredNames(text: string): Map<string, Set<string>> {
  const { types, faults } = readIdl(text.split('\n').map((text, index) => ({ line: index + 1, text })));
  const namesOf = (name: string): Set<string> => {
    const lineage = new Set([name]);
    for (const each of lineage) lineage.add(types.get(each)?.extends ?? name);
    // A helper's types need not be the IDL's, so a member counts even if only its name can be read.
    const unread = faults.flatMap(({ type = '', member }) => (lineage.has(type) && member) || []);
    return new Set([...[...lineage].flatMap((each) => Object.keys(types.get(each)?.members ?? {})), ...unread]);
  };
  return new Map([...types.keys()].map((name) => [name, namesOf(name)]));
}
