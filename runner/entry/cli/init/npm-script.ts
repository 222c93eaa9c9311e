import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';

/**
 * A package.json with one more script, set out like its neighbours. Every other byte stays. Undefined if the file has
 * no place for one.
 */
export function withScript(bytes: Buffer, name: string, command: string): Buffer | undefined {
  // One character for each byte, so that none is changed by decoding.
  const text = bytes.toString('latin1');
  const root = parseTree(text.replace(/^\xef\xbb\xbf/, '   '));
  if (root?.type !== 'object') return undefined;
  const scripts = findNodeAtLocation(root, ['scripts']);
  if (scripts && scripts.type !== 'object') return undefined;

  const spaceBefore = (offset: number): string => /[ \t\r\n]*$/.exec(text.slice(0, offset))![0];
  const model = root.children?.at(-1);
  const outer = model ? spaceBefore(model.offset) : '\n  ';
  const inner = outer + (/[\r\n]([ \t]*)$/.exec(outer)?.[1] ?? '');
  const [key, value] = model?.children ?? [];
  const colon = key && value ? text.slice(key.offset + key.length, value.offset) : ': ';
  const script = Buffer.from(`${JSON.stringify(name)}${colon}${JSON.stringify(command)}`).toString('latin1');

  function add(object: Node, property: string, before: string, after: string): Buffer {
    const last = object.children?.at(-1);
    const [from, to, added] = last
      ? [last.offset + last.length, last.offset + last.length, `,${spaceBefore(last.offset)}${property}`]
      : [object.offset + 1, object.offset + object.length - 1, before + property + after];
    return Buffer.from(text.slice(0, from) + added + text.slice(to), 'latin1');
  }
  return scripts
    ? add(scripts, script, inner, outer)
    : add(root, `"scripts"${colon}{${inner}${script}${outer}}`, outer, '\n');
}
