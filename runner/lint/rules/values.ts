import { apiType, enums, type Expression, memberName } from '../../spec/index.js';
import { bareMember, type Code, is, requireMemberOf, Stop } from '../../translate/index.js';
import { misfit } from '../analysis/misfit.js';
import type { Problem, Rule } from '../types.js';

/** The member of an enumeration that an expression spells out. */
function memberIn(code: Code, node: Expression): { type: string | undefined; name: string } | undefined {
  if (node.kind === 'name') return code.variables.reads.get(node) ? undefined : bareMember(node.name);
  const owner = node.kind === 'member' ? code.types.typeOf(node.object) : undefined;
  return node.kind === 'member' && is(owner, 'Enum') ? { type: owner?.args[0]?.name, name: node.name } : undefined;
}

/** What a run says of a value that meets an enumeration. */
function* misfits(code: Code, type: string | undefined, at: Expression, textToo: boolean): Iterable<Problem> {
  const text = textToo && at.kind === 'literal' ? code.text(at) : undefined;
  const member = text === undefined ? memberIn(code, at) : { type: undefined, name: text };
  try {
    if (member && type && enums.has(type)) requireMemberOf(type, member);
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    yield { at, message: `${error.message}.` };
  }
}

/** Each expression that has to be true or false. The sides of AND may also be flags. */
function conditionsIn(code: Code): Expression[] {
  const found = new Set([
    ...[...code.all('assert'), ...code.all('if'), ...code.all('while'), ...code.all('conditional')].map(
      ({ condition }) => condition,
    ),
    ...code.all('query').map(({ condition }) => condition),
    ...code.all('not').map(({ operand }) => operand),
    ...code.calls('filter', 'where', 'every', 'any', 'some', 'find').flatMap(({ args }) => {
      const test = args.at(-1)?.value;
      const [only, ...others] = test?.kind === 'lambda' ? test.body : [];
      return only?.kind === 'return' && only.value && others.length === 0 ? only.value : [];
    }),
  ]);
  for (const each of found) {
    if (each.kind !== 'logical') continue;
    for (const side of [each.left, each.right])
      if (each.operator === 'or' || !(is(code.types.typeOf(side), 'Number') || memberIn(code, side))) found.add(side);
  }
  return [...found];
}

/** Values of the wrong type, which a run refuses when it comes to them. */
export const valueRules: Rule[] = [
  {
    name: 'wrong-enum',
    severity: 'error',
    summary: "A value that is compared with an enumeration's member, or passed as one, and is not of that enumeration",
    fix: 'Use a member of the enumeration that the IDL gives that place.',
    *code(code) {
      for (const { subject, value } of code.equalities())
        yield* misfits(code, code.types.typeOf(subject)?.name, value, true);
      for (const { operator, left, right } of code.all('compare'))
        for (const item of operator === 'in' && right.kind === 'list' ? right.items : [])
          yield* misfits(code, code.types.typeOf(left)?.name, item, true);
      const given = [
        ...code.all('argument').map(({ value }) => value),
        ...code.all('list').flatMap(({ items }) => items),
      ];
      for (const at of given.filter((value) => memberIn(code, value)))
        yield* misfits(code, code.types.expectedOf(at)?.name, at, false);
    },
  },
  {
    name: 'not-a-condition',
    severity: 'error',
    summary: 'Text, a number, a list or a member where true or false is needed',
    fix: 'Say what is to hold, such as x IS NOT null, x.length > 0 or x == y.',
    *code(code) {
      for (const at of conditionsIn(code)) {
        const type = code.types.typeOf(at);
        const isMember = memberIn(code, at) !== undefined || enums.has(type?.name ?? '');
        const wrong = isMember ? 'a member of an enumeration, not a boolean' : misfit(type, { name: 'Bool', args: [] });
        if (wrong) yield { at, message: `This is ${wrong}, and a condition has to be true or false.` };
      }
    },
  },
  {
    name: 'read-only',
    severity: 'error',
    summary: 'An assignment to an attribute that only the SDK may set',
    fix: 'Bring the value about through the API or the mocks.',
    *code(code) {
      for (const { target: at } of code.all('assign')) {
        if (at.kind !== 'member') continue;
        const type = apiType(code.types.typeOf(at.object)?.name ?? '');
        if (type && !type.data && !type.internal && type.members.get(memberName(at.name))?.readonly)
          yield { at, message: `${type.name}.${at.name} is read-only.` };
      }
    },
  },
];
