import { codeOf, isCloser, isOpener } from './layout.js';
import type { Span } from './types.js';

/** `fresh`, to stand in place of a span of `text`, with the line breaks that the text has there. */
export function inStyle(text: string, { start, end }: Span, fresh: string): string {
  const old = text.slice(start, end);
  const [was, now] = [codeOf(old), codeOf(fresh)];
  const most = Math.min(was.length, now.length);
  let [head, tail] = [0, 0];
  if (old.includes('\n')) {
    while (head < most && was[head]!.text === now[head]!.text) head++;
    while (head + tail < most && was.at(-1 - tail)!.text === now.at(-1 - tail)!.text) tail++;
  }
  const kept = (from: number, to: number, otherwise: string): string =>
    /^\s*\n\s*$/.test(old.slice(from, to)) ? old.slice(from, to) : otherwise;
  const changed = now.slice(head, now.length - tail);
  if (changed.length === 0) return fresh;

  const [from, to] = [head ? changed[0]!.start : 0, tail ? changed.at(-1)!.end : fresh.length];
  const [keptHead, keptTail] = [was[head - 1], tail ? was.at(-tail) : undefined];
  const before = keptHead
    ? old.slice(0, keptHead.end) +
      kept(keptHead.end, changed[0]!.text === ',' ? 0 : (was[head]?.start ?? 0), fresh.slice(now[head - 1]!.end, from))
    : '';
  const after = keptTail
    ? kept(was.at(-1 - tail)?.end ?? Infinity, keptTail.start, fresh.slice(to, now.at(-tail)!.start)) +
      old.slice(keptTail.start)
    : '';
  return before + onePerLine(text.slice(0, start) + before, fresh.slice(from, to), after + text.slice(end)) + after;
}

/** Gives each new item its own line, in a list whose items have theirs. */
function onePerLine(before: string, middle: string, after: string): string {
  if (!middle.includes(',')) return middle;
  const whole = before + middle + after;
  const open: { indent?: string; commas: number[]; crowded: boolean }[] = [];
  const breaks = new Map<number, string>();
  for (const { text, start, end } of codeOf(whole)) {
    const list = open.at(-1);
    const isNew = start >= before.length && start < before.length + middle.length;
    const endsLine = /^[ \t]*(?:\n|#|\/\/)/.test(whole.slice(end, end + 80));
    if (isOpener(text))
      open.push({ indent: /^\n([ \t]+)/.exec(whole.slice(end, end + 80))?.[1], commas: [], crowded: false });
    else if (text === ',' && list && !endsLine) {
      if (isNew) list.commas.push(end - before.length);
      else list.crowded = true;
    } else if (isCloser(text) && open.pop() && list?.indent && !list.crowded) {
      for (const at of list.commas) breaks.set(at, list.indent);
    }
  }
  return middle.replace(/, */g, (comma, at: number) => (breaks.has(at + 1) ? `,\n${breaks.get(at + 1)}` : comma));
}
