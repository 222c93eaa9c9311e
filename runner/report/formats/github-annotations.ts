import { shorten } from '../text/words.js';
import { printable } from '../../support/index.js';

export interface Annotation {
  level: 'error' | 'warning' | 'notice';
  message: string;
  title?: string;
  /** Relative to the workspace. */
  file?: string;
  line?: number;
}

/** GitHub shows no more than this for one job. */
export const mostAnnotations = 50;

export function annotate({ level, message, title, file, line }: Annotation): void {
  const properties = Object.entries({ file, line: file && line, title }).flatMap(([name, value]) =>
    value ? `${name}=${escapeData(String(value)).replaceAll(':', '%3A').replaceAll(',', '%2C')}` : [],
  );
  const head = [level, properties.join(',')].join(' ').trimEnd();
  process.stdout.write(`::${head}::${escapeData(shorten(message, 4000))}\n`);
}

function escapeData(text: string): string {
  return printable(text).replaceAll('%', '%25').replaceAll('\n', '%0A');
}

export function log(text: string): void {
  process.stdout.write(`${printable(text.trimEnd())}\n`);
}
