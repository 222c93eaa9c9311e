import type { TestResult } from '../../results/index.js';
import { caveatsOf } from '../model/describe-run.js';
import type { Column } from '../model/types.js';
import { shorten } from '../text/words.js';
import { xmlElement, xmlText } from '../text/xml.js';

/** Each has a contrast of at least 4.5 with white text. */
const colours = {
  green: '#1a7f37',
  olive: '#5c7a00',
  amber: '#9a6700',
  red: '#cf222e',
  grey: '#636c76',
  label: '#32383f',
};

export function badgeSvg(column: Column): string {
  const label = shorten(`UTS ${column.kind === 'run' ? column.label : column.suite.name}`, 60);
  const { message, colour } = verdictOf(column);
  const [left, right] = [widthOf(label), widthOf(message)];
  const text = (content: string, start: number, width: number): string =>
    xmlElement('text', { x: start + width / 2, y: 14, textLength: width - padding }, xmlText(content));
  const description = `${label}: ${message}`;
  const parts = [
    xmlElement('title', {}, xmlText(description)),
    xmlElement('rect', { width: left + right, height: 20, rx: 3, fill: colours.label }),
    xmlElement('rect', { x: left, width: right, height: 20, rx: 3, fill: colour }),
    xmlElement('rect', { x: left, width: 4, height: 20, fill: colour }),
    xmlElement(
      'g',
      { fill: '#fff', 'text-anchor': 'middle', 'font-family': 'Verdana,DejaVu Sans,sans-serif', 'font-size': 11 },
      text(label, 0, left) + text(message, left, right),
    ),
  ];
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width: left + right, height: 20, role: 'img' };
  return `${xmlElement('svg', { ...frame, 'aria-label': description }, parts.join(''))}\n`;
}

function verdictOf(column: Column): { message: string; colour: string } {
  if (column.kind === 'translated') {
    return { message: `${column.suite.translated.size}/${column.suite.tests.length} translated`, colour: colours.grey };
  }
  const { standings, outcomes } = column.run;
  const { pass, adapted, blocked } = standings;
  const caveats = caveatsOf(column.run);
  const apart = [adapted > 0 && `${adapted} adapted`, blocked > 0 && `${blocked} blocked`].filter(Boolean);
  const message = [`${pass}/${outcomes.size} pass`, ...apart, ...caveats].join(', ');
  if ([...outcomes.values()].some(({ test }) => isBadNews(test))) return { message, colour: colours.red };
  if (caveats.length > 0 || pass + adapted === 0) return { message, colour: colours.grey };
  if (pass === outcomes.size) return { message, colour: colours.green };
  return { message, colour: pass >= 0.8 * outcomes.size ? colours.olive : colours.amber };
}

/** A failure that is charged to no clause is not the SDK's. */
function isBadNews({ status, unlisted, blockedBy }: TestResult): boolean {
  return status === 'error' || unlisted === true || (status === 'fail' && blockedBy?.specPoints.length !== 0);
}

const padding = 12;

/** An estimate for 11px Verdana. `textLength` makes the text fit it in any font. */
function widthOf(text: string): number {
  const narrow = text.match(/[ .,:/()\-fijlrt]/g)?.length ?? 0;
  return Math.round(narrow * 4 + (text.length - narrow) * 6.9) + padding;
}
