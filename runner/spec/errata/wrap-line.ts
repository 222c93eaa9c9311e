import { isCloser, isComment, isOpener, piecesOf } from './layout.js';

const width = 100;

/** A line of code that is too long, with the items of its outermost lists on lines of their own. */
export function wrapLine(line: string, step: string): string[] {
  const pieces = piecesOf(line);
  if (line.length <= width || pieces.some(({ text }) => isComment(text))) return [line];
  const open: number[][] = [];
  const lists: number[][] = [];
  for (const { text, start } of pieces) {
    if (isOpener(text)) open.push([start]);
    else if (text === ',') open.at(-1)?.push(start);
    else if (isCloser(text) && open.length > 0) lists.push([...open.pop()!, start]);
  }
  const length = (marks: number[]): number => marks.at(-1)! - marks[0]!;
  // A list of one stays beside its brackets, unless that leaves the first line too long.
  const isWorthIt = (marks: number[]): boolean => length(marks) > width / 4 && marks[0]! < width;
  const longest = lists.filter(isWorthIt).sort((a, b) => length(b) - length(a));
  const marks = longest.find((each) => each.length > 2) ?? longest.find((each) => line[each[0]!] === '(');
  if (!marks) return [line];

  const indent = /^\s*/.exec(line)?.[0] ?? '';
  const items = marks
    .slice(1)
    .map((end, index) => line.slice(marks[index]! + 1, end + Number(line[end] === ',')).trim());
  return [
    line.slice(0, marks[0]! + 1),
    ...items.filter(Boolean).flatMap((item) => wrapLine(indent + step + item, step)),
    ...wrapLine(indent + line.slice(marks.at(-1)), step),
  ];
}
