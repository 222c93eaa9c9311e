import type { Command } from 'commander';
import { printable } from '../../support/index.js';

/** The parser of a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function sayReplaced(flag: string, earlier: string, later: string): void {
  process.stderr.write(printable(`warning: ${flag} takes one value, so ${later} replaces ${earlier}.`) + '\n');
}

/** The last value of a flag stands, so that `npm run uts -- --out x` can override a script. It is never silent. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options.filter(({ required, optional }) => required || optional)) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      const gathers = Array.isArray(command.getOptionValue(option.attributeName()));
      if (!gathers && earlier !== undefined && earlier !== value) sayReplaced(option.long!, earlier, value);
      earlier = value;
    });
  }
  command.commands.forEach(warnOfRepeats);
}

/** The same for flags that take a path for each adapter, when they are given plain paths for one. */
export function keepLastPaths(command: Command, names: string[]): void {
  if (new Set(command.getOptionValue('adapter') as string[] | undefined).size > 1) return;
  for (const name of names) {
    const paths = (command.getOptionValue(name) ?? []) as string[];
    const last = paths.at(-1);
    if (last === undefined || paths.some((path) => path.includes('='))) continue;
    for (const path of new Set(paths)) if (path !== last) sayReplaced(`--${name}`, path, last);
    command.setOptionValue(name, [last]);
  }
}
