import { UsageError } from '../../support/index.js';

/** An input, or undefined when it is empty. GitHub's name for the input `a-b` is `INPUT_A-B`. */
export function input(name: string): string | undefined {
  const variable = `INPUT_${name.toUpperCase()}`;
  return (process.env[variable.replaceAll('-', '_')] ?? process.env[variable])?.trim() || undefined;
}

/** One item a line, so that a path may hold spaces. */
export function listInput(name: string): string[] {
  return (input(name) ?? '').split(/\r?\n/).flatMap((line) => line.trim() || []);
}

export function choiceInput<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
  const value = input(name);
  const choice = choices.find((each) => each === value?.toLowerCase());
  if (value === undefined || choice) return choice;
  throw new UsageError('BAD_INPUT', `The input ${name} is "${value}". Use ${choices.join(' or ')}.`);
}

export function booleanInput(name: string): boolean | undefined {
  const value = choiceInput(name, ['true', 'false']);
  return value && value === 'true';
}

/** Items that hold no spaces, so that they may also share a line. */
export function wordsInput(name: string): string[] {
  return (input(name) ?? '').split(/[\s,]+/).filter(Boolean);
}

/** As `--name=value`, so that no input can pass for another option. */
export function flagsFor(names: string[], values = (name: string): string[] => [input(name) ?? []].flat()): string[] {
  return names.flatMap((name) => values(name).map((value) => `--${name}=${value}`));
}
