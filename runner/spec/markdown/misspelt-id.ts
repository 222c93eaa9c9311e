import { testIdOn } from '../test-id.js';

const idShape =
  /^[^`/]{0,40}?`?((?:rest|realtime|objects)\/(?:unit|integration|proxy)\/[^\s`*/]+\/[\w.-]*\w)(?<!\.md)[`*\s]*$/;

/** The ID on a line that is meant as a Test ID line, but whose label is not one. */
export function misspeltIdOn(line: string): string | undefined {
  if (testIdOn(line) !== undefined) return undefined;
  const id = idShape.exec(line)?.[1] ?? /^[^`]{0,30}`([^`\s]+\/[^`\s]+)`\s*$/.exec(line)?.[1];
  if (id === undefined) return undefined;
  const label = line
    .slice(0, line.indexOf(id))
    .replace(/<[^>]*>|[^a-z]/gi, '')
    .toLowerCase();
  const near = ['testid', 'testidentifier', 'testcaseid', 'test', 'id'].some(
    (right) => distance(label, right) <= (right.length > 4 ? 2 : 0),
  );
  return near ? id : undefined;
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [i, letter] of [...a].entries()) {
    const next = [i + 1];
    for (const [j, other] of [...b].entries())
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(letter !== other)));
    row = next;
  }
  return row.at(-1)!;
}
