import { wireNumber } from '../../../spec/index.js';
import type { Operation } from '../auth/capability.js';
import type { Principal } from '../auth/principal.js';
import { permits } from '../channels/access.js';
import type { Filter } from '../channels/filter.js';
import { metrics } from '../channels/occupancy.js';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { Mode, type ModeName } from '../wire/constants.js';

export const operationOfMode: Record<ModeName, Operation> = {
  PRESENCE: 'presence',
  PUBLISH: 'publish',
  SUBSCRIBE: 'subscribe',
  PRESENCE_SUBSCRIBE: 'subscribe',
  ANNOTATION_PUBLISH: 'annotation-publish',
  ANNOTATION_SUBSCRIBE: 'annotation-subscribe',
  OBJECT_SUBSCRIBE: 'object-subscribe',
  OBJECT_PUBLISH: 'object-publish',
};

const defaultModes: ModeName[] = ['PRESENCE', 'PUBLISH', 'SUBSCRIBE', 'PRESENCE_SUBSCRIBE', 'ANNOTATION_PUBLISH'];
const millisecondsIn: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000 };

export interface AttachOptions {
  modes: ModeName[];
  /** RTL4k1: the params that were recognised. */
  params: Record<string, string>;
  rewind?: { count: number; age: number };
  filter?: Filter;
  delta?: boolean;
  echo?: boolean;
  /** The metrics to report in band. */
  occupancy?: string[];
}

/** Each reader gives undefined for a value that it cannot use. */
const readers = new Map<string, (value: string) => Partial<AttachOptions> | undefined>(
  Object.entries({
    delta: (value: string) => (value === 'vcdiff' ? { delta: true } : undefined),
    echo: (value: string) => (value === 'true' || value === 'false' ? { echo: value === 'true' } : undefined),
    modes(value: string) {
      const flags = value.split(',').map((name) => wireNumber('ChannelMode', name.trim()) ?? 0);
      return flags.includes(0) ? undefined : { modes: modesIn(flags.reduce((all, flag) => all | flag)) };
    },
    occupancy(value: string) {
      const occupancy = Object.keys(metrics).filter((name) => value === 'metrics' || value === `metrics.${name}`);
      return occupancy.length ? { occupancy } : undefined;
    },
    rewind(value: string) {
      const [, amount, unit] = /^(\d+)([smh])?$/.exec(value) ?? [];
      if (amount === undefined) return undefined;
      if (!unit) return { rewind: { count: Math.min(Number(amount), limits.rewind), age: Infinity } };
      return { rewind: { count: limits.rewind, age: Number(amount) * (millisecondsIn[unit] as number) } };
    },
  }),
);

export function parseAttachOptions(params: Record<string, string>, flags: number): AttachOptions {
  const flagged = modesIn(flags);
  const options: AttachOptions = { modes: flagged.length ? flagged : defaultModes, params: {} };
  for (const [name, value] of Object.entries(params)) {
    const read = readers.get(name);
    if (!read) continue;
    const setting = read(value);
    if (!setting) throw new ServiceError('invalidParameter', `Invalid value "${value}" for the channel param ${name}`);
    Object.assign(options, setting).params[name] = value;
  }
  return options;
}

/** The flags of the requested modes that the principal's capability allows. */
export function grantedModes(principal: Principal, channel: string, requested: ModeName[]): number {
  return requested
    .filter((mode) => permits(principal, operationOfMode[mode], channel))
    .reduce((flags, mode) => flags | Mode[mode], 0);
}

function modesIn(flags: number): ModeName[] {
  return (Object.keys(Mode) as ModeName[]).filter((mode) => flags & Mode[mode]);
}
