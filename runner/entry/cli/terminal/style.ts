import picocolors from 'picocolors';
import type { Status } from '../../../results/index.js';

export type Colours = ReturnType<typeof picocolors.createColors>;

const { NO_COLOR, FORCE_COLOR, TERM, CI } = process.env;

/** Whether a person is watching, so that a line can be redrawn. */
export const interactive = Boolean(process.stdout.isTTY) && TERM !== 'dumb' && !CI;

export const colours = picocolors.createColors(
  !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : Boolean(process.stdout.isTTY) && TERM !== 'dumb'),
);
export const noColours = picocolors.createColors(false);

const colourOf = {
  pass: 'green',
  fail: 'red',
  deviation: 'yellow',
  fixed: 'magenta',
  'spec-error': 'yellow',
  unsupported: 'dim',
  error: 'red',
} as const;

export function paint(status: Status, text: string, palette = colours): string {
  return palette[colourOf[status]](text);
}
