import { z } from 'zod';

const text = z.string().min(1);
const yes = z.literal(true);
const oneOrMore = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item).min(1)]);
const pattern = z.string().regex(/\{(name|Name|snake_name|SNAKE_NAME)\}/, {
  error: 'must hold {name}, {Name}, {snake_name} or {SNAKE_NAME}',
});

const exported = oneOrMore(text).describe(
  "An export of the SDK, or the end of one's dotted name. Of a list, the first that it has",
);
const unit = z.enum(['milliseconds', 'seconds', 'native']).describe('How the SDK counts a time or a duration');
const form = z
  .enum(['object', 'map', 'json'])
  .describe("Plain data as the SDK's class, as a map with the SDK's names, or as a map with the spec's");
const options = pattern.describe('Plain data as one call for each field, to the function that this pattern names');
const kind = z
  .union([text, z.boolean()])
  .describe('String, List, Object (one that the SDK made), a type of the spec, true or false');
const unsupported = text.describe('Why the language cannot express this');

const passing = {
  name: text.optional().describe("The SDK's name for it"),
  as: z.enum(['text', 'lowercase', 'list', 'not', 'keyName', 'keySecret']).optional(),
  unit: unit.optional(),
  enum: text.optional().describe('Text stands for a member of this entry of `enums`'),
  spread: yes.optional().describe("A list's items, or a record's fields, are separate arguments"),
  callback: text.optional().describe('The style of function that the driver makes'),
};

const argument = z
  .strictObject({
    from: text
      .optional()
      .describe('A parameter of the spec, a dotted path into one, `this`, or `*` for all the others'),
    value: z.json().optional().describe('A constant'),
    completion: yes.optional().describe('A listener through which the SDK ends the operation'),
    function: exported.optional(),
    get args(): z.ZodOptional<z.ZodArray<z.ZodType<Argument>>> {
      return z.array(argumentOrName).optional();
    },
    call: text.optional().describe('A method of the value, whose result is passed in its place'),
    pass: form.optional(),
    options: options.optional(),
    each: exported.optional().describe('A map becomes a list, of this called with each key and value'),
    optional: yes.optional().describe('Left out when absent, where it would be null'),
    ...passing,
  })
  .refine((given) => ['from', 'value', 'completion', 'function'].filter((key) => key in given).length === 1, {
    error: 'needs exactly one of from, value, completion and function',
  });

export type Passing = z.infer<z.ZodObject<typeof passing>>;
export type Form = z.infer<typeof form>;
export interface ArgumentRule extends Passing {
  from?: string;
  value?: unknown;
  completion?: true;
  function?: string | string[];
  args?: Argument[];
  call?: string;
  pass?: Form;
  options?: string;
  each?: string | string[];
  optional?: true;
}
export type Argument = string | ArgumentRule;
const argumentOrName: z.ZodType<Argument> = z.union([text, argument]).meta({ id: 'argument' });

const route = z
  .strictObject({
    when: z.record(text, kind).optional().describe('What some arguments must be, for this route to be taken'),
    needs: z.array(text).optional().describe('Arguments that must be given'),
    resultUnused: yes.optional().describe('Taken only when the spec drops the result'),
    get: oneOrMore(text).optional().describe('A dotted path of fields or getters. `~` marks one that is not public'),
    call: text.optional().describe('A method of the object, or a dotted path to one'),
    function: exported.optional(),
    unsupported: unsupported.optional(),
    args: z.array(argumentOrName).optional(),
    hints: z.record(text, z.json()).optional().describe('Passed to the driver with the call'),
    then: text.optional().describe('A dotted path to read from the result'),
    as: z.enum(['not', 'list', 'json', 'map', 'key']).optional(),
    unit: unit.optional(),
    into: text.optional().describe("The result is this field of the spec's result"),
    zeroIsAbsent: yes.optional().describe("The type's zero value stands for null"),
    unset: text.optional().describe('Why an absent value says nothing, which makes the test unsupported'),
  })
  .refine((given) => ['get', 'call', 'function', 'unsupported'].filter((key) => key in given).length <= 1, {
    error: 'may have only one of get, call, function and unsupported',
  })
  .meta({ id: 'route' });

const field = z
  .strictObject({
    is: kind.optional(),
    only: z.array(text).optional().describe('For a record that has these fields and no others'),
    from: text.optional().describe("This one of the value's fields is passed in its place"),
    through: exported.optional().describe('A function of the SDK that the value is put through'),
    entries: yes.optional().describe("An option function that is called with each of a map's keys and values"),
    returns: z
      .record(text, text)
      .optional()
      .describe('For a function that returns a JSON object: a field, and the type of an object that has it'),
    unsupported: unsupported.optional(),
    ...passing,
  })
  .meta({ id: 'field' });

const type = z.strictObject({
  class: exported.optional(),
  also: z.array(text).optional().describe("Further types of the spec that the SDK's class is"),
  new: oneOrMore(route).optional().describe('How to make one. Its parameters are the fields'),
  pass: form.optional(),
  fields: z
    .record(text, z.union([text, field, z.array(field)]))
    .optional()
    .describe('How fields go to the SDK'),
});

const enumeration = z.strictObject({
  constant: pattern.optional(),
  members: z.record(text, z.union([text, z.strictObject({ value: z.union([z.string(), z.number()]) })])).optional(),
  plain: yes.optional().describe('The constants are plain numbers or strings, with no type of their own'),
  text: pattern.optional().describe('The SDK has no constants, and takes text spelt like this'),
});

const memberKey = z.string().regex(/^(\w+|\*)\.\w+$/, { error: 'must be Type.member or *.member' });

export const bindingSchema = z
  .strictObject({
    $schema: z.string().optional(),
    'uts-binding': z.literal(1),
    modules: z.array(text).optional().describe('The names under which the SDK may be imported'),
    requires: z
      .strictObject({ exports: z.array(exported), versions: text })
      .optional()
      .describe('What every supported version exports, and those versions in words'),
    convention: z.strictObject({
      member: pattern,
      static: pattern.describe('May also hold {Type}'),
      constant: pattern.describe('May also hold {Type}'),
      arguments: z.enum(['named', 'positional']),
      fields: z.enum(['named', 'assigned']).describe("Whether a new object's fields are its constructor's arguments"),
      unit,
      zeroIsAbsent: z.array(text).optional().describe('The types of result whose zero value stands for null'),
    }),
    types: z.record(text, type).optional(),
    members: z.record(memberKey, z.union([text, route, z.array(route).min(1)])).optional(),
    enums: z.record(text, enumeration).optional(),
    optional: z.record(text, text).optional().describe('What the SDK may lack, as Type or Type.member with *, and why'),
  })
  .meta({ title: 'uts binding table, version 1', description: 'See docs/reference/binding-tables.md.' });

export type BindingTable = z.infer<typeof bindingSchema>;
export type Route = z.infer<typeof route>;
export type FieldRule = z.infer<typeof field>;
export type Unit = z.infer<typeof unit>;
