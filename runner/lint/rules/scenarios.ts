import type { Expression, Node, NodeOf } from '../../spec/index.js';
import { argumentOf, calleeName, type Code, is } from '../../translate/index.js';
import { clientOf, expectsError, mayFail, optionsOf, stateName, stepNumber, takenFrom } from '../analysis/flow.js';
import type { Problem, Rule } from '../types.js';

interface StateTest {
  at: Node;
  owner: Expression;
  awaited: boolean;
}

/** Each check or wait, with no timeout of its own, that requires a connection or a channel to be in this state. */
function demandsFor(code: Code, state: string): StateTest[] {
  return code.equalities().flatMap(({ node: at, subject, value }) => {
    const [holder] = code.ancestors(at);
    const awaited = holder?.kind === 'wait' && holder.form === 'state' && !holder.timeout;
    if (subject.kind !== 'member' || subject.name !== 'state' || stateName(code, value) !== state) return [];
    const certain = stepNumber(code, at) !== undefined && !mayFail(code, at);
    return certain && (awaited || code.isAsserted(at)) ? [{ at, owner: subject.object, awaited }] : [];
  });
}

/** Whether the test has a way to let a timeout pass: it moves the clock, waits long, or sets the time allowed. */
function letsTimePass(code: Code, settings: string[]): boolean {
  return (
    code.all('call').some((call) => /advance|wait$|sleep|delay|tick|elapse/i.test(calleeName(call))) ||
    [...code.all('wait'), ...code.all('await')].some(({ timeout }) => timeout) ||
    code.all('wait').some(({ form }) => form !== 'state') ||
    settings.some((name) => code.valuesOf(name).some((value) => !(Number(code.literal(value)) >= 10_000)))
  );
}

/** Whether any message that the test makes may have this action. */
function maySend(code: Code, action: string): boolean {
  const named = code.all('call').some((call) => calleeName(call).toLowerCase().includes(action));
  return (
    named ||
    code.valuesOf('action').some((value) => {
      const written = code.resolve(value);
      const isVariable = written.kind === 'name' && code.variables.reads.get(written) !== undefined;
      return isVariable || (stateName(code, value) ?? action) === action;
    })
  );
}

/** Whether the one mock answers every attempt with a message, so that the client is never long without a connection. */
function alwaysAccepts(code: Code): boolean {
  const [answer, ...others] = code.all('call').filter((call) => /^respond_with_/.test(calleeName(call)));
  if (!answer || others.length > 0 || calleeName(answer) !== 'respond_with_success' || answer.args.length === 0)
    return false;
  const around = code.ancestors(answer);
  const inHandler = around.some((node) => node.kind === 'argument' && node.name === 'onConnectionAttempt');
  const interrupted = code.all('member').some(({ name }) => name === 'onConnectionAttempt' || name === 'reset');
  const renews = ['authCallback', 'authUrl'].some((name) => code.valuesOf(name).length > 0);
  const alone = code.constructions('MockWebSocket').length === 1;
  return (
    inHandler && alone && !interrupted && !renews && !around.some(({ kind }) => kind === 'if' || kind === 'conditional')
  );
}

function* unreachableStates(code: Code): Iterable<Problem> {
  const ttl = alwaysAccepts(code) ? [] : ['connectionStateTtl'];
  for (const { at, owner } of demandsFor(code, 'suspended')) {
    const type = code.types.typeOf(owner);
    if (is(type, 'Connection') && !letsTimePass(code, ttl))
      yield {
        at,
        message: 'A connection is SUSPENDED once it has been down for connectionStateTtl (RTN14e), which it never is.',
      };
    const timesOut = letsTimePass(code, [...ttl, 'realtimeRequestTimeout']);
    const awaitsFailure = code.calls('attach').some((call) => mayFail(code, call));
    if (is(type, 'RealtimeChannel') && !timesOut && !awaitsFailure && !maySend(code, 'detached'))
      yield {
        at,
        message:
          'A channel is SUSPENDED only after a timeout (RTL3c, RTL4f) or DETACHED (RTL13b), and the test has neither.',
      };
  }
  // A test with no mock at all is for `missing-mock`.
  if (code.constructions('MockWebSocket').length === 0) return;
  for (const { at, owner, awaited } of demandsFor(code, 'attached'))
    if (awaited && is(code.types.typeOf(owner), 'RealtimeChannel') && !maySend(code, 'attached'))
      yield { at, message: 'The channel cannot become ATTACHED, as the mock never sends ATTACHED (RTL4c).' };
}

const credentials = ['key', 'token', 'tokenDetails', 'authCallback', 'authUrl'];

/** Options that are invalid, and why. */
const refusedOptions: [refuses: (options: Map<string, Expression>, code: Code) => boolean, why: string][] = [
  [(options, code) => code.text(options.get('clientId')) === '*', 'the clientId "*" is reserved (RSA7c)'],
  [(options) => !credentials.some((name) => options.has(name)), 'they give no way to authenticate (RSC1b)'],
  [
    (options, code) =>
      code.text(options.get('endpoint')) !== undefined &&
      ['environment', 'restHost', 'realtimeHost'].some((name) => code.text(options.get(name)) !== undefined),
    'endpoint excludes environment, restHost and realtimeHost (REC1b1)',
  ],
];

function* refusedSetUps(code: Code): Iterable<Problem> {
  for (const at of code.constructions('RestClient', 'RealtimeClient')) {
    const options = stepNumber(code, at) === undefined || mayFail(code, at) ? undefined : optionsOf(code, at);
    for (const [refuses, why] of refusedOptions)
      if (options && refuses(options, code)) yield { at, message: `A constructor may refuse these options: ${why}.` };
  }
  for (const at of code.calls('enter', 'enterClient')) {
    const client = code.ancestors(at)[0]?.kind === 'await' && !mayFail(code, at) ? clientOf(code, at) : undefined;
    const own = client && code.text(optionsOf(code, client)?.get('clientId'));
    const other = calleeName(at) === 'enterClient' ? code.text(argumentOf(at, 'clientId', 0)) : undefined;
    if (own === '*' && calleeName(at) === 'enter')
      yield { at, message: 'enter() has to fail for a client whose clientId is "*" (RTP8j).' };
    if (own && own !== '*' && other && other !== own)
      yield { at, message: `enterClient("${other}") has to fail for a client whose clientId is "${own}" (RTP15f).` };
  }
}

/** The step at which a client is closed for good. */
function closedAt(code: Code, client: NodeOf<'call'>): number | undefined {
  const steps = (...names: string[]): (number | undefined)[] =>
    code.calls(...names).flatMap((call) => (clientOf(code, call) === client ? [stepNumber(code, call)] : []));
  const close = steps('close', 'CLOSE_CLIENT').find((step) => step !== undefined);
  return close !== undefined && steps('connect').every((step) => (step ?? Infinity) < close) ? close : undefined;
}

/** Each read of presence that must show a member whose connection the test has closed. */
function* departedMembers(code: Code): Iterable<Problem> {
  const entries = code.calls('enter', 'enterClient', 'update', 'updateClient').map((call) => {
    const client = clientOf(code, call);
    const own = client && optionsOf(code, client)?.get('clientId');
    const id = code.text(calleeName(call).endsWith('Client') ? argumentOf(call, 'clientId', 0) : own);
    return { id, closed: (client && closedAt(code, client)) ?? Infinity };
  });
  const readsPresence = (call: NodeOf<'call'>): boolean =>
    calleeName(call) === 'batchPresence' ||
    (call.callee.kind === 'member' && /Presence$/.test(code.types.typeOf(call.callee.object)?.name ?? ''));
  for (const at of code.calls('get', 'batchPresence').filter(readsPresence)) {
    const step = stepNumber(code, at) ?? -1;
    if (entries.some(({ closed }) => closed > step)) continue;
    for (const { node, subject, value } of code.equalities()) {
      const id = code.access(subject)?.name === 'clientId' && code.isAsserted(node) ? code.text(value) : undefined;
      if (id !== undefined && entries.some((entry) => entry.id === id) && takenFrom(code, subject).includes(at))
        yield { at, message: `This has to find "${id}", who left when the connection that entered them closed.` };
    }
  }
}

function isMadeUp(code: Code, node: Expression): boolean {
  const value = code.resolve(node);
  const start = value.kind === 'arithmetic' ? value.left : value.kind === 'template' ? value.parts[0] : value;
  return Boolean(code.text(start));
}

/** Steps that no SDK can take as the test expects. */
export const scenarioRules: Rule[] = [
  {
    name: 'refused-setup',
    severity: 'error',
    summary: 'A step that has to succeed here, and that the features spec requires to fail',
    fix: 'Set the client up as the clause allows. A client gets the wildcard identity from CONNECTED or from its token.',
    code: refusedSetUps,
  },
  {
    name: 'auto-connect',
    severity: 'error',
    summary: 'INITIALIZED expected of a client that connects as soon as it is made',
    fix: 'Give the client autoConnect: false.',
    *code(code) {
      for (const { at, owner } of demandsFor(code, 'initialized')) {
        const client = is(code.types.typeOf(owner), 'Connection') ? clientOf(code, owner) : undefined;
        const options = client && optionsOf(code, client);
        if (options && (!options.has('autoConnect') || code.literal(options.get('autoConnect')) === true))
          yield { at, message: 'With autoConnect on, the connection leaves INITIALIZED at once (RTN3).' };
      }
    },
  },
  {
    name: 'unreachable-state',
    severity: 'error',
    summary: "A state that a unit test's steps cannot bring about",
    fix: 'Send what leads to the state. For SUSPENDED, refuse each reconnection and ADVANCE_TIME past connectionStateTtl.',
    code: (code, { test }) => (test.tier === 'unit' ? unreachableStates(code) : []),
  },
  {
    name: 'presence-after-close',
    severity: 'error',
    summary: 'A presence member that is expected after its connection has closed',
    fix: 'Close the client after the last read of presence.',
    code: (code, { test }) => (test.tier === 'unit' ? [] : departedMembers(code)),
  },
  {
    name: 'made-up-token',
    severity: 'error',
    summary: 'A literal token that a real service has to accept',
    fix: 'Use the token that the service issues: from requestToken(), or from the reply to registering the device.',
    *code(code, { test }) {
      if (test.tier === 'unit' || expectsError(code)) return;
      const tokens: [type: string, field: string][] = [['ClientOptions', 'token']];
      if (code.calls('subscribeDevice', 'unsubscribeDevice').length > 0)
        tokens.push(['LocalDevice', 'deviceIdentityToken']);
      for (const [type, field] of tokens)
        for (const fields of code.constructions(type).map((call) => code.fields(call))) {
          const at = fields.get(field);
          const renewable = ['key', 'authCallback', 'authUrl'].some((name) => fields.has(name));
          if (at && !renewable && isMadeUp(code, at))
            yield { at, message: `The service accepts only a ${field} that it has issued.` };
        }
    },
  },
];
