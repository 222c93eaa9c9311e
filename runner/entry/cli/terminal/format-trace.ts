import type { TraceEntry } from '../../../results/index.js';
import { printable, printableLine } from '../../../support/index.js';
import type { Colours } from './style.js';

const arrows = { out: '→', in: '←', note: '·' };
const briefEntries = 12;
const briefColumns = 160;

/** The wire exchange: its last summaries, or with `whole` every entry and its detail. */
export function formatTrace(trace: TraceEntry[], whole: boolean, colours: Colours): string[] {
  const entries = whole ? trace : trace.slice(-briefEntries);
  const time = ({ at }: TraceEntry): string => `${Math.round(at)}ms`;
  const width = entries.reduce((most, entry) => Math.max(most, time(entry).length), 0);
  // A protocol message's summary starts with its action. What follows the actions lines up.
  const action = /^[A-Z_]+(?= )/;
  const actionWidth = entries.reduce((most, { summary }) => Math.max(most, action.exec(summary)?.[0].length ?? 0), 0);

  const lines = entries.flatMap((entry) => {
    const summary = printableLine(entry.summary).replace(/^([A-Z_]+) +/, (_, name) => `${name.padEnd(actionWidth)} `);
    const cut = whole || summary.length <= briefColumns ? summary : `${summary.slice(0, briefColumns)}…`;
    const detail = whole && entry.detail ? printable(entry.detail).split('\n') : [];
    return [
      `${colours.dim(time(entry).padStart(width))}  ${arrows[entry.direction]} ${cut}`,
      ...detail.map((line) => colours.dim(`${' '.repeat(width + 4)}${line}`)),
    ];
  });
  const hidden = trace.length - entries.length;
  return hidden > 0 ? [colours.dim(`… ${hidden} earlier, shown by --trace`), ...lines] : lines;
}
