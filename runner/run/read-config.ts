import { didYouMean, printable, readJson, readText, refuseUnknownKeys, UsageError } from '../support/index.js';
import { configSchema } from './config-schema.js';
import type { GivenOptions } from './options.js';

type Key = keyof typeof configSchema.shape;

export function readConfig(path: string): GivenOptions {
  const refuse = (problem: string): UsageError => new UsageError('BAD_CONFIG', `${path}: ${problem}`);
  const options = checked(readJson(path, 'BAD_CONFIG', 1024 * 1024), refuse);
  const twice = repeatedKey(readText(path));
  if (twice) console.warn(printable(`warning: ${path}: ${twice} is there twice, and only the last counts.`));
  return options;
}

/** JSON.parse keeps only the last. */
function repeatedKey(json: string): string | undefined {
  const objects: Set<string>[] = [];
  for (const [token, key, colon] of json.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === '{') objects.push(new Set());
    else if (token === '}') objects.pop();
    else if (colon && objects.at(-1)!.has(key!)) return key;
    else if (colon) objects.at(-1)!.add(key!);
  }
  return undefined;
}

/** Holds a program's options to the rules of the file. `without` are the keys that mean nothing to `owner`. */
export function checkOptions(options: object, owner: string, without: Key[]): void {
  const known = Object.keys(configSchema.shape).filter((key) => !['watch', ...without].includes(key));
  refuseUnknownKeys(options, [...known, 'cwd'], owner);
  // The settings read a number from its digits, and say more of what is wrong with one.
  const others = Object.entries(options).filter(
    ([key]) => !['cwd', 'seed', 'jobs', 'timeout', 'retry', 'tier'].includes(key),
  );
  checked(Object.fromEntries(others), (problem) => new UsageError('BAD_OPTION', `${owner}: ${problem}`));
}

function checked(value: unknown, refuse: (problem: string) => UsageError): GivenOptions {
  const parsed = configSchema.safeParse(value);
  if (parsed.success) return parsed.data;

  const issue = parsed.error.issues[0]!;
  if (issue.code === 'unrecognized_keys' && issue.path.length === 0) throw refuse(unknownKey(issue.keys[0]!));
  const key = issue.path[0] as Key | undefined;
  if (key === undefined) throw refuse('it must hold one object, such as {"tier": ["unit"]}.');
  const [example = 'a string'] = (configSchema.shape[key].unwrap().meta()?.examples ?? []) as unknown[];
  const given = String(JSON.stringify((value as Record<string, unknown>)[key])).slice(0, 80);
  throw refuse(`"${key}" cannot be ${given}. A valid value is ${JSON.stringify(example)}.`);
}

function unknownKey(key: string): string {
  const known = Object.keys(configSchema.shape).filter((each) => each !== '$schema');
  const hint = /^no-?errata$/i.test(key) ? ' Did you mean "errata": false?' : didYouMean(key, known);
  return `there is no option "${key}".${hint} The options are ${known.join(', ')}.`;
}
