const marker = /(?:@UTS\b(?:\w*\s*\()?|\bUTS\s*:)[ \t:=]*(?:\w+[ \t]*[=:][ \t]*)?/g;
const listedId = /[ \t,&"'`[{]*(?:and[ \t]+)?([\w.-]+(?:\/[\w.-]+){2,})/y;

/** The Test IDs after `UTS:` or `@UTS` on one line of source code, in any language. */
export function taggedIds(line: string): string[] {
  const ids: string[] = [];
  for (const { index, 0: text } of line.matchAll(marker)) {
    listedId.lastIndex = index + text.length;
    for (let match = listedId.exec(line); match; match = listedId.exec(line)) {
      ids.push((match[1] ?? '').replace(/\.+$|--+$/, ''));
    }
  }
  // File headers name their spec in the same way.
  return ids.filter((id) => !id.endsWith('.md'));
}
