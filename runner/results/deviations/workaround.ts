import { pointsIn } from '../../spec/index.js';
import type { Entry } from './parse-deviations.js';

/**
 * All that a workaround can do. Each is done on the way to the SDK, so the test's text, and with it every check, stays
 * as it is.
 */
export type Change =
  /**
   * Leaves out an option (`member`) or an argument (`parameter`), if the SDK refuses it. With `olderHosts`, the options
   * that `endpoint` replaced take its place.
   */
  | { kind: 'drop'; type: string; member: string; parameter?: string; olderHosts?: true }
  /** Reads a property at a path of the SDK's own names, if the SDK lacks it. */
  | { kind: 'read'; type: string; member: string; path: string }
  /** Moves the test's own `connect()` to before its first call of a method. */
  | { kind: 'connect-first'; member: string }
  | { kind: 'dns-error' };

/** An entry of the Adapted Tests section. */
export interface Workaround {
  name: string;
  sdk: string;
  /** The clauses that the SDK breaks. */
  specPoints: string[];
  change: Change;
  /** Of its Workaround field, from 1. */
  line: number;
}

const member = '`(\\w+)[.#](\\w+)(?:\\(\\))?`';
const forms: { example: string; pattern: string; change(parts: string[]): Change }[] = [
  {
    example: 'drop `ChannelOptions.attachOnSubscribe`',
    pattern: `drop ${member}`,
    change: ([type = '', member = '']) => ({ kind: 'drop', type, member }),
  },
  {
    example: 'drop `version` from `RestClient.request`',
    pattern: `drop \`(\\w+)\` from ${member}`,
    change: ([parameter, type = '', member = '']) => ({ kind: 'drop', type, member, parameter }),
  },
  {
    example: 'give `endpoint` as the older host options',
    pattern: 'give `endpoint` as the older host options',
    change: () => ({ kind: 'drop', type: 'ClientOptions', member: 'endpoint', olderHosts: true }),
  },
  {
    example: 'read `Connection.id` from `manager.connection_id`',
    pattern: `read ${member} from \`(\\w+(?:\\.\\w+)*)\``,
    change: ([type = '', member = '', path = '']) => ({ kind: 'read', type, member, path }),
  },
  {
    example: 'connect before `subscribe`',
    pattern: 'connect before `(\\w+)(?:\\(\\))?`',
    change: ([member = '']) => ({ kind: 'connect-first', member }),
  },
  {
    example: 'give a DNS error instead of a refusal',
    pattern: 'give a DNS error instead of a refusal',
    change: () => ({ kind: 'dns-error' }),
  },
];

type Refuse = (index: number, problem: string) => Error;

export function workaroundIn(entry: Entry, refuse: Refuse): Workaround {
  const field = (name: string, what: string): Entry['fields'][number] => {
    const [found, second] = entry.fields.filter((each) => each.name === name.toLowerCase());
    if (second) throw refuse(second.index, `a workaround has one "${name}". Give each workaround an entry of its own.`);
    if (found?.text) return found;
    throw refuse(entry.start, `this workaround needs a line "- **${name}:** …" that gives ${what}.`);
  };
  const { text, index } = field('Workaround', 'what it does');
  field('Reason', 'why the SDK needs it, and why the tests lose nothing by it');
  const sdk = field('SDK', 'the adapter that it is for, such as ably-go').text.replace(/`|\.$/g, '');
  const specPoints = pointsOf(entry);
  if (specPoints.length === 0) throw refuse(entry.start, `this workaround ${needsPoints}`);
  for (const { pattern, change } of forms) {
    const match = new RegExp(`^${pattern}\\.?$`, 'i').exec(text.replace(/\s+/g, ' '));
    if (match) return { name: entry.title, sdk, specPoints, change: change(match.slice(1)), line: index + 1 };
  }
  throw refuse(index, `a workaround takes one of these forms: ${forms.map(({ example }) => example).join('; ')}.`);
}

export const needsPoints = 'needs a line "- **Spec point:** …" that names the clauses which the SDK breaks.';

export function pointsOf({ fields }: Entry): string[] {
  return fields.filter(({ name }) => /^spec points?$/.test(name)).flatMap(({ text }) => pointsIn(text));
}
