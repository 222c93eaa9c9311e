import { printableLine } from '../../support/printable.js';

/** Any text as one line that neither a terminal nor a CI runner takes for a command, such as `::error` or `##[error]`. */
export function logLine(text: string): string {
  return printableLine(text)
    .replace(/^(\s*):(?=:)/, '$1\\x3a')
    .replace(/##(?=(?:vso)?\[)/g, '#\\x23');
}
