import type { Node } from '../../spec/index.js';
import { type Code } from '../../translate/index.js';
import type { Rule } from '../types.js';
import { onlyAsksTime } from './wire.js';

const tokenOptions = ['authCallback', 'authUrl', 'token', 'tokenDetails', 'useTokenAuth', 'clientId'];

const isAuthHeader = (name: string | undefined): boolean => name?.toLowerCase() === 'authorization';

/** An assertion that a counter which `scope` increases is above zero. */
function countedIn(code: Code, scope: (around: Node[]) => boolean): Node | undefined {
  return code.equalities().find(({ node, subject, value }) => {
    const origins = subject.kind === 'name' ? (code.variables.reads.get(subject)?.origins ?? []) : [];
    const steps = origins.flatMap((origin) =>
      origin.kind === 'value' && origin.of.kind === 'arithmetic' ? [origin.of] : [],
    );
    const counted = steps.length > 0 && steps.every((step) => scope([step, ...code.ancestors(step)]));
    return counted && code.isAsserted(node) && Number(code.literal(value)) > 0;
  })?.node;
}

function hasOnlyKey(code: Code): boolean {
  const options = code.constructions('ClientOptions').map((call) => code.fields(call));
  const lone = options.every((fields) => fields.has('key') && !tokenOptions.some((name) => fields.has(name)));
  const clients = code.constructions('RestClient', 'RealtimeClient');
  return (
    options.length > 0 &&
    options.length >= clients.length &&
    lone &&
    code.calls('authorize', 'requestToken').length === 0
  );
}

export const authRules: Rule[] = [
  {
    name: 'time-has-no-auth',
    severity: 'error',
    summary: 'A test that expects time() to authenticate',
    fix: 'Make an authenticated request instead, such as channel.history().',
    *code(code) {
      if (!onlyAsksTime(code)) return;
      const callbacks: Node[] = code.valuesOf('authCallback').map((value) => code.resolve(value));
      const header = code.all('compare').find((node) => {
        return (
          isAuthHeader(code.access(code.resolve(node.left))?.name) && code.text(node.right) && code.isAsserted(node)
        );
      });
      const at = header ?? countedIn(code, (around) => around.some((node) => callbacks.includes(node)));
      if (at)
        yield { at, message: 'This expects authentication, but the only request is time(), which needs none (RSC16).' };
    },
  },
  {
    name: 'key-means-basic-auth',
    severity: 'error',
    summary: 'A test that expects token requests from a client that has only a key',
    fix: 'Give the client useTokenAuth: true or an authCallback.',
    *code(code) {
      if (!hasOnlyKey(code)) return;
      const onTokenPath = (node: Node, index: number, around: Node[]): boolean =>
        node.kind === 'if' &&
        node.then.some((step) => step === around[index - 1]) &&
        node.condition.kind === 'compare' &&
        /\/keys\/$|requestToken/.test(code.text(node.condition.right) ?? '');
      const at = countedIn(code, (around) => around.some(onTokenPath));
      if (at)
        yield { at, message: 'This expects a token request, but a client with only a key uses basic auth (RSA4).' };
    },
  },
  {
    name: 'raw-bearer-token',
    severity: 'warning',
    summary: 'A check that accepts only the raw token after Bearer',
    fix: 'Accept both: header IN ["Bearer " + token, "Bearer " + base64_encode(token)].',
    *code(code) {
      for (const { node: at, subject, value } of code.equalities()) {
        const header = code.access(code.resolve(subject));
        const isRequest = header && code.access(code.resolve(header.owner))?.name === 'headers';
        if (!isRequest || !isAuthHeader(header.name) || code.valuesOf('authHeaders').length > 0) continue;
        if (code.ancestors(at)[0]?.kind === 'not' || code.isAlternative(at)) continue;
        const whole = code.resolve(value);
        const parts =
          whole.kind === 'arithmetic' ? [whole.left, whole.right] : whole.kind === 'template' ? whole.parts : [whole];
        if (code.text(parts[0])?.startsWith('Bearer ') && !parts.some((part) => code.resolve(part).kind === 'call'))
          yield { at, message: 'Only the raw token is accepted, but an SDK may send it in Base64 (RSA3b).' };
      }
    },
  },
];
