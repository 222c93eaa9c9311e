import type { Item, Section } from './outline.js';

/** The sections of one test, starting with the one that holds its title. */
export interface TestSections {
  kind: 'test';
  id: string;
  line: number;
  sections: [Section, ...Section[]];
}
export type Group = TestSections | { kind: 'other'; sections: [Section, ...Section[]] };

const stepHeading = /^\W*(?:set ?up|(?:test )?steps?|assertions?|clean ?up|tear ?down|test cases?)\b/i;
const noteHeading = /^\W*(?:implementation )?notes?\b/i;

export const isStep = ({ title }: Section): boolean => stepHeading.test(title);

/** Decides which test, if any, each section belongs to. */
export function group(outline: Section[]): Group[] {
  const sections = outline.flatMap(splitAtIds);
  const groups: Group[] = [];
  sections.forEach((section, index) => {
    const id = section.items.find((item) => item.kind === 'id');
    const current = groups.at(-1);
    if (id) groups.push({ kind: 'test', id: id.id, line: id.line, sections: [section] });
    else if (current && continues(current, section, following(sections, index))) current.sections.push(section);
    else groups.push({ kind: 'other', sections: [section] });
  });
  return groups;
}

/** The next section, past any run of `# comment` lines in the prose. */
function following(sections: Section[], index: number): Section | undefined {
  return sections.slice(index + 1, index + 50).find(({ depth }) => depth > 1);
}

function continues({ kind, sections }: Group, section: Section, next: Section | undefined): boolean {
  const [head] = sections;
  if (kind === 'other') return section.depth >= head.depth && (isStep(section) || /^Test:/.test(section.title));
  if (section.depth > head.depth) return true;
  // Some files put a test's Setup and Assertions at the depth of its title.
  const stepDepth = sections.slice(1).find(isStep)?.depth ?? head.depth;
  if (isStep(section)) return section.depth === stepDepth || /^\W*assertions?\b/i.test(section.title);
  if (!next || !isStep(next) || next.items.some((item) => item.kind === 'id')) return false;
  // A note, or a `# comment` in the prose, that stands between the steps of a test.
  const hasCode = sections.some(({ items }) => items.some((item) => item.kind === 'code'));
  if (section.depth === 1 && head.depth > 1) return !hasCode || !/^\W*set ?up/i.test(next.title);
  return noteHeading.test(section.title) && next.depth === section.depth;
}

/** A second Test ID under one heading starts a test of its own. */
function splitAtIds(section: Section): Section[] {
  const parts: Item[][] = [[]];
  let seen = false;
  for (const item of section.items) {
    if (item.kind === 'id' && seen) parts.push([]);
    seen ||= item.kind === 'id';
    parts.at(-1)?.push(item);
  }
  return parts.map((items) => ({ ...section, items }));
}
