import { clausesIn } from './clauses.js';
import type { SpecPoint } from './types.js';

const tag = /^`?\[\w+\]`? */;
const gone = '(?:replaced|deleted|removed|renamed|moved|superseded|withdrawn)';
const retirement = new RegExp(
  `^(?:This (?:clause|spec(?:ification)? point) (?:has been|was) ${gone}|\\(Moved to)`,
  'i',
);
const succession =
  /\b(?:(?:replaced|superseded) by|(?:moved|renamed|redundant) to|melded into|duplicate of)\b(.*?)(?:[.;](?: |$)| as of |$)/gi;
const pointId = /\b(?:[A-Z]+-)?[A-Z]+\d[a-z\d]*/g;

// "Optional" is mostly said of a parameter or a field, which an SDK must still support.
const optionality = [/^\(optional\b/i, /^Optionally, /, /^[^.]{0,40}\b(?:may|can) optionally (?!be\b)/i];

/** The spec points of one features spec. `file` is its name, whose extension tells Textile from Markdown. */
export function parseFeatures(text: string, file: string): SpecPoint[] {
  const clauses = clausesIn(text, /\.textile$/i.test(file) ? 'textile' : 'markdown');
  const ids = new Set(clauses.map(({ id }) => id));
  const optional = new Set<string | undefined>();

  return clauses.map((clause) => {
    const { id, line, headings } = clause;
    // By ID, because upstream indents some clauses under the wrong neighbour.
    const parent = stemsOf(id).find((stem) => ids.has(stem));
    const text = clause.text.replace(tag, '');
    const retired = retirement.test(text);
    if (optional.has(parent) || optionality.some((pattern) => pattern.test(text))) optional.add(id);
    return {
      id,
      file,
      line,
      headings,
      area: headings.slice(0, 2).join(': ') || file,
      text,
      parent,
      optional: optional.has(id),
      retired,
      successors: retired ? successorsIn(text).filter((each) => each !== id) : [],
    };
  });
}

/** `RTN15h2` gives `RTN15h`, then `RTN15`. */
function stemsOf(id: string): string[] {
  const stem = id.replace(/\d+$|\p{Ll}+$/u, '');
  return stem !== id && /\d/.test(stem) ? [stem, ...stemsOf(stem)] : [];
}

function successorsIn(text: string): string[] {
  return [...new Set([...text.matchAll(succession)].flatMap(([, names = '']) => names.match(pointId) ?? []))];
}
