import { z } from 'zod';
import { definitionsIn } from './definitions.js';

const text = z.string().regex(/\S/, 'must not be empty');
const list = z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(text).min(1));

const regex = text.superRefine((source, context) => {
  try {
    if (new RegExp(source, 'm').test('')) context.addIssue('must not match empty text');
  } catch (error) {
    context.addIssue((error as Error).message);
  }
});

function oneOf(...keys: string[]): z.core.$ZodCheck<Record<string, unknown>> {
  return z.refine<Record<string, unknown>>(
    (entry) => keys.filter((key) => entry[key] !== undefined).length === 1,
    `needs exactly one of ${keys.join(', ')}`,
  );
}

const edit = z
  .strictObject({
    find: text.optional(),
    pattern: text.regex(/^\s*(?!\$\w)\S/, 'must start with a token, not with a $name').optional(),
    where: z.record(z.string(), regex).optional(),
    regex: regex.optional(),
    through: text.optional(),
    match: z.union([z.int().positive(), z.enum(['last', 'all'])], 'must be a number from 1, last or all').optional(),
    optional: z.boolean().default(false),
    replace: z.string().optional(),
    before: text.optional(),
    after: text.optional(),
  })
  .check(oneOf('find', 'pattern', 'regex'), oneOf('replace', 'before', 'after'))
  .superRefine(({ pattern, where = {}, replace, before, after }, context) => {
    const namesIn = (code = ''): string[] => code.replaceAll('$$', '').match(/(?<=\$)[a-z]\w*/gi) ?? [];
    const holes = namesIn(pattern);
    const used = [...Object.keys(where), ...(pattern ? namesIn(replace ?? before ?? after) : [])];
    for (const name of used) if (!holes.includes(name)) context.addIssue(`its pattern has no $${name}`);
    if (new Set(holes).size < holes.length) context.addIssue('its pattern must give each $name once');
  });

const pointer = z.strictObject({
  file: text.regex(/^(?!.*\.\.)\w[^\\:]*\.md$/, 'must be a path inside the checkout, such as uts/rest/unit/time.md'),
  tests: list.optional(),
  except: list.optional(),
  edits: z.array(edit).default([]),
});

export const isGlob = (name: string): boolean => /[*?{[]/.test(name);

export const entrySchema = z
  .strictObject({
    name: z.string().regex(/^[a-z\d]+(?:-[a-z\d]+)*$/i, 'must be words joined by hyphens, such as time-is-an-array'),
    reason: text,
    clause: list,
    tests: list.optional(),
    files: list.optional(),
    except: list.optional(),
    when: list.optional(),
    unless: list.optional(),
    digest: text.optional(),
    in: z.enum(['test', 'tables', 'shared', 'helpers']).optional(),
    edits: z.array(edit).min(1).optional(),
    specError: z.literal(true).optional(),
    pseudocode: text.optional(),
    helper: text
      .refine(
        (code) => definitionsIn(code).length > 0 && definitionsIn(code).every(({ name }) => name),
        'must hold only definitions, such as function f(x):',
      )
      .optional(),
    runs: z.array(pointer).min(1).optional(),
  })
  .check(oneOf('edits', 'specError', 'pseudocode', 'helper', 'runs'))
  .refine((entry) => entry.tests ?? entry.files, 'needs tests or files')
  .refine((entry) => !entry.in || entry.edits, '"in" goes only with edits')
  .refine(
    (entry) => (entry.in !== 'shared' && entry.in !== 'helpers') || !(entry.tests ?? entry.except),
    'edits code that a whole file shares, so it must select by files alone',
  )
  .refine(
    (entry) => !(entry.specError ?? entry.pseudocode) || (entry.digest ?? entry.when),
    'needs a digest or "when", so that it stops applying once upstream changes the test',
  )
  .refine(
    (entry) => !(entry.digest ?? entry.pseudocode) || (!entry.files && entry.tests?.length === 1),
    'has a digest or pseudocode, so it must name exactly one Test ID',
  )
  .refine(
    (entry) => !(entry.digest ?? entry.pseudocode ?? entry.runs) || (!entry.files && !entry.tests?.some(isGlob)),
    'has a digest, pseudocode or runs, so it cannot select by glob or by files',
  );

export const fileSchema = z.strictObject({
  version: z.literal(1, 'must be 1, the only format that this release reads'),
  errata: z.array(z.unknown()),
});

export type Entry = z.output<typeof entrySchema>;
