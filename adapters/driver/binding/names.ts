import { apiType } from '../../../runner/spec/vocabulary/index.js';
import type { Lack } from '../../../runner/sdk/index.js';
import { along, type Native } from './native.js';
import type { BindingTable } from './schema.js';

/** The driver's own functions, which a table has to name in full. */
const helpers = 'uts.';

export const listOf = <T>(given: T | T[] | undefined): T[] =>
  given === undefined ? [] : Array.isArray(given) ? given : [given];

export function own<T>(table: Record<string, T> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Fills in a pattern such as `With{Name}`. `name` is in camelCase or UPPER_SNAKE_CASE. */
export function spell(pattern: string, name: string, type = ''): string {
  const camel = /[a-z]/.test(name)
    ? name
    : name.toLowerCase().replace(/_(.)/g, (_, next: string) => next.toUpperCase());
  const snake = camel.replace(/([a-z\d])([A-Z])/g, '$1_$2').toLowerCase();
  const forms: Record<string, string> = {
    name: camel,
    Name: camel.charAt(0).toUpperCase() + camel.slice(1),
    snake_name: snake,
    SNAKE_NAME: snake.toUpperCase(),
    Type: type,
  };
  return pattern.replace(/\{(\w+)\}/g, (whole, form: string) => own(forms, form) ?? whole);
}

export const lineageOf = (type: string): string[] => apiType(type)?.lineage ?? [type];

const endsIn = (full: string, name: string): boolean =>
  full === name || (full.endsWith(`.${name}`) && !full.startsWith(helpers));

/** A binding table, with what the SDK that was loaded exports. */
export class Names {
  private readonly found = new Map<string, string | undefined>();
  private readonly optional: [RegExp, string][];

  constructor(
    readonly table: BindingTable,
    readonly sdk: string,
    private readonly exports: string[],
  ) {
    this.exports = exports.toSorted((a, b) => a.length - b.length);
    this.optional = Object.entries(table.optional ?? {}).map(([glob, reason]) => [
      new RegExp(`^${glob.replace(/\W/g, (sign) => (sign === '*' ? '\\w*' : `\\${sign}`))}$`),
      reason,
    ]);
  }

  /** The shortest export that ends in `name`. Case counts only between equals, since languages differ on initialisms. */
  exported(name: string): string | undefined {
    if (!this.found.has(name)) {
      const exact = this.exports.find((full) => endsIn(full, name));
      this.found.set(name, exact ?? this.exports.find((full) => endsIn(full.toLowerCase(), name.toLowerCase())));
    }
    return this.found.get(name);
  }

  /** The first of these paths that starts at an export. If none does, the driver will find the first one missing. */
  reach(paths: string | string[]): Native {
    for (const path of listOf(paths)) {
      const steps = path.split('.');
      for (let length = steps.length; length > 0; length--) {
        const name = this.exported(steps.slice(0, length).join('.'));
        if (name) return along({ kind: 'export', name }, steps.slice(length));
      }
    }
    return { kind: 'export', name: listOf(paths)[0] ?? '' };
  }

  classOf(type: string): string | undefined {
    return listOf(own(this.table.types, type)?.class ?? type)
      .map((name) => this.exported(name))
      .find(Boolean);
  }

  /** The spec's types for an object, given its classes. One that the table lists takes no type from those above it. */
  typesOf(classes: string[]): string[] {
    const types: string[] = [];
    for (const full of classes) {
      const listed = Object.entries(this.table.types ?? {}).find(([, entry]) =>
        listOf(entry.class).some((name) => endsIn(full, name)),
      );
      if (listed) return [...new Set([...types, ...lineageOf(listed[0]), ...(listed[1].also ?? [])])];
      const name = full.slice(full.lastIndexOf('.') + 1);
      if (apiType(name)?.name === name && !own(this.table.types, name)?.class) types.push(...lineageOf(name));
    }
    return [...new Set(types)];
  }

  member(name: string): string {
    return spell(this.table.convention.member, name);
  }

  /** Why the SDK need not have it. */
  excuse({ type, member, parameter }: Lack): string | undefined {
    const keys = lineageOf(type).flatMap((owner) => [owner, [owner, member, parameter].filter(Boolean).join('.')]);
    return this.optional.find(([glob]) => keys.some((key) => glob.test(key)))?.[1];
  }
}
