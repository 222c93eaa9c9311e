import type { Command } from 'commander';

/** The parser of a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Commander keeps only the last value of a flag. Here one that does not gather its values takes only one. */
export function refuseRepeats(command: Command): void {
  for (const option of command.options.filter(({ required, optional }) => required || optional)) {
    let first: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      first ??= value;
      if (value === first || Array.isArray(command.getOptionValue(option.attributeName()))) return;
      // The earlier run to forget is the one in the first folder named.
      command.setOptionValue(option.attributeName(), first);
      command.error(`error: ${option.long} takes one value, and was given both ${first} and ${value}.`);
    });
  }
  command.commands.forEach(refuseRepeats);
}
