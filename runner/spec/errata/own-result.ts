import type { CodeBlock } from '../types.js';
import { literalAnchor } from './anchor.js';
import { expand } from './compile-edit.js';
import { squeezed } from './layout.js';
import { occursIn, search } from './search.js';
import { placeOf } from './splice.js';
import type { Edit, Span } from './types.js';

const within = (inner: Span, outer: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/**
 * Whether the code around a match is already what the edit would make of it.
 * `neighbours` are edits whose new lines may stand between the match and this edit's.
 */
export function isMade(text: string, span: Span, edit: Edit, neighbours: Edit[]): boolean {
  if (!edit.result || !occursIn(text, edit.result)) return false;
  const fresh = expand(edit, edit.text, span.groups);
  if (edit.operation === 'replace') {
    const made = search(text, edit.kind === 'find' ? edit.result : literalAnchor(fresh));
    return made.some((result) => within(span, result));
  }
  const { top, bottom } = placeOf(text, span, edit);
  const lines = text.split('\n');
  const isAbove = edit.operation === 'before';
  const peel = (code: string, inserted: string): string | undefined => {
    const part = ` ${squeezed(inserted)} `;
    if (isAbove) return code.endsWith(part) ? code.slice(0, 1 - part.length) : undefined;
    return code.startsWith(part) ? code.slice(part.length - 1) : undefined;
  };
  const others = neighbours.filter((other) => other.operation !== 'replace' && squeezed(other.text));
  let code: string | undefined = ` ${squeezed((isAbove ? lines.slice(0, top) : lines.slice(bottom + 1)).join('\n'))} `;
  while (code !== undefined && peel(code, fresh) === undefined) {
    const rest: string = code;
    code = others.map((other) => peel(rest, other.text)).find((left) => left !== undefined);
  }
  return code !== undefined;
}

/** Whether the code already reads as it would after the edits, so that making them would make them twice. */
export function areMade(blocks: CodeBlock[], edits: Edit[], neighbours: Edit[]): boolean {
  const shows = ({ result }: Edit): boolean => !result || blocks.some(({ text }) => occursIn(text, result));
  if (
    !edits.every((edit) => edit.optional || shows(edit)) ||
    !edits.some((edit) => shows(edit) && (edit.result ?? !edit.optional))
  )
    return false;

  return edits.every((edit) => {
    const sites = blocks.flatMap(({ text }) => sitesOf(text, edit, edits, neighbours));
    if (sites.length === 0) return edit.optional || edit.operation === 'replace';
    if (!edit.result || edit.match === undefined || edit.match === 'all') return sites.every(Boolean);
    return sites.at(edit.match === 'last' ? -1 : edit.match - 1) ?? false;
  });
}

/** For each place that the edit is or was for, in order, whether it is made. */
function sitesOf(text: string, edit: Edit, edits: Edit[], neighbours: Edit[]): boolean[] {
  const resultsOf = ({ result }: Edit): Span[] => (result ? search(text, result) : []);
  const isInside = (span: Span, spans: Span[]): boolean => spans.some((outer) => within(span, outer));
  const matches = search(text, edit.find, edit.through);
  // A statement that an erratum moves or repeats is found again in its new lines.
  const written = edits
    .filter((other) => other.operation !== 'replace' && (other !== edit || !edit.match))
    .flatMap(resultsOf);
  const found = matches.flatMap((span) => {
    const made = isMade(text, span, edit, neighbours);
    return made || !isInside(span, written) ? [{ span, made }] : [];
  });
  const overlaps = (span: Span): boolean => matches.some(({ start, end }) => start < span.end && span.start < end);
  const replaced = edit.operation === 'replace' ? resultsOf(edit).filter((span) => !overlaps(span)) : [];
  return [...found, ...replaced.map((span) => ({ span, made: true }))]
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ made }) => made);
}
