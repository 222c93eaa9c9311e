export type Markup = 'markdown' | 'textile';

export interface Clause {
  id: string;
  line: number;
  headings: string[];
  text: string;
}

// Read by line, not as a tree: the conversion from Textile left clauses outside lists, and with mismatched marks.
const clauseLine = /^([ \t]*)([-+*\\]*)[ \t]*(?:[`@]\(((?:[A-Z]+-)?[A-Z]+\d[\p{L}\d]*)\)[`@]?)(.*)$/u;

const syntax = {
  markdown: { heading: /^(#{2,6})[ \t]+(.*)$/, opens: /^\s*(?:```|~~~)/, closes: /^\s*(?:```|~~~)/ },
  textile: {
    heading: /^h([2-6])(?:\([^)]*\))?\.[ \t]+(.*)$/,
    opens: /^\s*(?:<pre|```)(?!.*<\/pre>)/,
    closes: /<\/pre>|^\s*```/,
  },
};

/** The numbered clauses of a features spec, each with the unnumbered lines that continue it. */
export function clausesIn(text: string, markup: Markup): Clause[] {
  const { heading, opens, closes } = syntax[markup];
  const clauses: Clause[] = [];
  let headings: { depth: number; title: string }[] = [];
  let current: Clause | undefined;
  let inCode = false;
  let afterBlank = false;

  text.split('\n').forEach((line, index) => {
    const wasInCode = inCode;
    inCode = inCode ? !closes.test(line) : opens.test(line);
    if (wasInCode || inCode) return;
    const [, level = '', title] = heading.exec(line) ?? [];
    const [, margin = '', bullet = '', id, rest = ''] = clauseLine.exec(line) ?? [];
    if (title !== undefined) {
      const depth = Number(level) || level.length;
      const plain = plainText(title.replace(/\{#[^}]*\}\s*$/, ''), markup).replaceAll('`', '');
      headings = [...headings.filter((each) => each.depth < depth), { depth, title: plain }];
      current = undefined;
    } else if (id && (bullet || margin)) {
      current = { id, line: index + 1, headings: headings.map((each) => each.title), text: rest };
      clauses.push(current);
    } else if (afterBlank && /^\S/.test(line)) current = undefined;
    else if (current) current.text += ` ${line}`;
    afterBlank = line.trim() === '';
  });
  return clauses.map((clause) => ({ ...clause, text: plainText(clause.text, markup) }));
}

const inlineMarkup: Record<Markup, [RegExp, string][]> = {
  markdown: [
    [/\[([^[\]]*)\]\((?:[^()\s]|\([^()\s]*\))*\)/g, '$1'],
    [/\\([^\w])|\\$/g, '$1'],
  ],
  textile: [
    [/"([^"]*)":(?:#|\.*\/|https?:|[A-Z]+\d)\S*[\w/]/g, '$1'],
    [/(?<![\w@])@([^@]+)@/g, '`$1`'],
  ],
};

function plainText(text: string, markup: Markup): string {
  return inlineMarkup[markup]
    .reduce((plain, [pattern, replacement]) => plain.replace(pattern, replacement), text)
    .replace(/\*\*([^*]+)\*\*/g, '$1')
    .replace(/\s+/g, ' ')
    .trim();
}
