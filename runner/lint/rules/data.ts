import type { Expression, SpecFile } from '../../spec/index.js';
import { argumentOf, calleeName, type Code, readFixture, Stop } from '../../translate/index.js';
import { decodingFault, isBase64 } from '../analysis/decode.js';
import type { Rule } from '../types.js';

/** The cipher keys that the test spells out, or none if any is computed. */
function cipherKeys(code: Code): Buffer[] {
  const given = [
    ...code.valuesOf('cipher').map((cipher) => code.fields(cipher).get('key')),
    ...code.calls('withCipherKey').map((call) => argumentOf(call, 'key', 0)),
  ];
  const texts = given.map((key) => {
    const value = key && code.resolve(key);
    return code.text(value?.kind === 'call' && calleeName(value) === 'base64_decode' ? value.args[0]?.value : value);
  });
  return texts.every((text) => text !== undefined) ? texts.map((text) => Buffer.from(text, 'base64')) : [];
}

/** The steps of an encoding that the test expects an SDK to undo. Those that it expects to be left may well fail. */
function stepsToUndo(code: Code, encoding: string): string {
  const leftOver = code
    .all('compare')
    .flatMap(({ left, right }) => (code.access(left)?.name === 'encoding' && code.text(right)) || []);
  const steps = encoding.split('/');
  const kept = steps.findLastIndex((step) => leftOver.some((text) => text.includes(step) || step.includes(text)));
  return steps.slice(kept + 1).join('/');
}

/** Looks where a run would. One of ably-common's files is not at fault when no source has ably-common. */
function isMissing(file: SpecFile, path: string): boolean {
  try {
    readFixture(file, path);
    return false;
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    return error.status === 'spec-error';
  }
}

export const dataRules: Rule[] = [
  {
    name: 'bad-literal',
    severity: 'error',
    summary: 'Literal data that its declared encoding cannot decode or decrypt',
    fix: "Generate the data again, or take it from ably-common's fixtures.",
    *code(code) {
      for (const { args } of code.calls('base64_decode', 'base64url_decode')) {
        const at = args[0]?.value;
        if (at && !isBase64(code.text(at) ?? '')) yield { at, message: 'This text is not base64.' };
      }
      // A test of data that cannot be decoded looks for an error.
      if (code.all('fails').length > 0 || code.valuesOf('logHandler').length > 0) return;
      const records: Expression[] = [...code.all('map'), ...code.all('call')];
      for (const fields of records.map((record) => code.fields(record))) {
        const at = fields.get('data');
        const [data, encoding] = [code.text(at), code.text(fields.get('encoding'))];
        const fault =
          data !== undefined && encoding && decodingFault(data, stepsToUndo(code, encoding), cipherKeys(code));
        if (at && fault) yield { at, message: `The encoding is ${encoding}, but the data ${fault}.` };
      }
    },
  },
  {
    name: 'missing-fixture',
    local: true,
    severity: 'error',
    summary: 'A fixture file that the checkout does not have',
    fix: 'Correct the path, add the file, or run git submodule update --init for ably-common.',
    *code(code, { spec }) {
      const loads = code
        .calls('load_json', 'load_fixtures')
        .map((at) => ({ at, path: code.text(argumentOf(at, 'path', 0)) }));
      for (const { at, path } of [...loads, ...code.all('http').map((at) => ({ at, path: at.bodyFile }))])
        if (path !== undefined && isMissing(spec, path))
          yield { at, message: `The checkout has no JSON fixture ${path}.` };
    },
  },
];
