import type { Datum } from '../../../sdk/index.js';
import type { Call } from '../model/calls.js';
import { timerStates } from '../model/timer.js';
import { callNames } from '../steps/index.js';
import { literal, type Plain } from '../walk/plain.js';
import { encoded, payloadKind, wireForms } from '../walk/values.js';
import { flag, type Term, type Terms, type View } from './term.js';

const of: Term['of'] = ['call'];
const submissions: Term['of'] = ['submission'];
const outcomes = ['pending', 'succeeded', 'failed'];

export const resultOf = ({ completion }: Call): Datum | undefined =>
  completion?.kind === 'value' ? completion.value : undefined;
export const awaitResult = ({ call }: View): string[] => [
  `ASSERT ${call.variable} IS complete`,
  `result = AWAIT ${call.variable}`,
];
const awaitError = ({ call }: View): string[] => [
  `ASSERT ${call.variable} IS complete`,
  `AWAIT ${call.variable} FAILS WITH error`,
];

function outcomeStatements(view: View, allowed: string[]): string[] {
  const future = view.call.variable;
  const endings = allowed.filter((outcome) => outcome !== 'pending');
  if (endings.length === 0) return [`ASSERT ${future} IS NOT complete`];
  const ending =
    endings.length > 1 ? [] : [endings[0] === 'failed' ? `AWAIT ${future} FAILS WITH error` : `AWAIT ${future}`];
  return allowed.includes('pending')
    ? [`IF ${future} IS complete:`, `  ${ending[0]}`]
    : [`ASSERT ${future} IS complete`, ...ending];
}

function errorMember({ scene, call: { completion } }: View, name: string): Plain | undefined {
  return completion?.kind === 'thrown' ? scene.stage.read(completion.error, 'ErrorInfo', name) : undefined;
}

function timesSentCode({ call }: View): string {
  const [{ name, data } = { data: null }] = call.messages;
  if (name !== undefined)
    return `length(submitted.filter(m => m.action == MESSAGE AND m.messages[0].name == ${literal(name)}))`;
  return `length(presence_sent.filter(p => p.data IN ${literal(wireForms(data))}))`;
}

const frameCode = ({ submission }: View): string => `submitted[${submission.index}]`;
const itemsCode = (view: View): string =>
  `${frameCode(view)}.${view.submission.action === 'MESSAGE' ? 'messages' : 'presence'}`;

const itemField = (name: string): Term => ({
  of: submissions,
  list: true,
  detail: true,
  read: ({ submission }) => submission.items.map((item) => (item[name] ?? null) as Plain),
  code: (view) => `${itemsCode(view)}.map(m => m.${name})`,
});

/** What the calls behind a submission gave, if it holds nothing else. */
function dueItems(read: (message: Call['messages'][number], view: View) => Plain): Term {
  return {
    of: submissions,
    list: true,
    read(view) {
      const { calls, sources } = view.submission;
      if (sources.some((source) => !source || !calls.includes(source))) return undefined;
      return calls.flatMap(({ messages }) => messages.map((message) => read(message, view)));
    },
  };
}

const isJson = (data: Plain): boolean => payloadKind(data) === 'json';
const presenceNumbers: Record<string, number> = { ENTER: 2, LEAVE: 3, UPDATE: 4 };

function parsed(text: unknown): Plain {
  try {
    return JSON.parse(String(text)) as Plain;
  } catch {
    return 'not JSON';
  }
}

function publishesSent({ scene }: View): Call[] {
  return scene.ledger.submissions.flatMap(({ action, calls }) => (action === 'MESSAGE' ? calls.slice(0, 1) : []));
}

export const callTerms: Terms = {
  call: { of, values: callNames, read: ({ call }) => call.kind },
  'presence detached': {
    values: flag,
    of,
    read: ({ call, channel }) => call.messages[0]?.action !== undefined && channel.reached('DETACHED'),
  },
  'outlived connection': { values: flag, of, read: ({ call }) => call.outlived },
  'met refused re-entry': { values: flag, of, read: ({ call }) => call.metRefusal },
  'made connected': { values: flag, of, read: ({ call }) => call.madeWhile === 'CONNECTED' },
  made: { of, values: ['now', 'earlier'], read: ({ call }) => (call.fresh ? 'now' : 'earlier') },
  ended: {
    of,
    values: ['no', 'before', 'succeeded', 'failed'],
    read: ({ call }) => (call.over ? 'before' : call.completion ? call.outcome : 'no'),
  },
  answer: { of, values: ['none', 'ack', 'nack'], read: ({ call }) => call.answer ?? 'none' },
  'sent before': {
    of,
    values: ['never', 'on this socket', 'on an earlier socket'],
    read: ({ scene, call: { socket } }) =>
      !socket ? 'never' : socket === scene.connection.live ? 'on this socket' : 'on an earlier socket',
  },
  'made while': { of, read: ({ call }) => call.madeWhile },
  'call timer': { of, values: timerStates, read: ({ scene, call }) => call.timer.state(scene.now) },
  'due result': { of, list: true, read: ({ call }) => call.result },

  outcome: {
    of,
    values: outcomes,
    read: ({ call }) => call.outcome,
    code: ({ call }) => call.variable,
    statements: outcomeStatements,
  },
  'error code': {
    of,
    detail: true,
    read: (view) => errorMember(view, 'code'),
    first: awaitError,
    code: () => 'error.code',
  },
  'error status': {
    of,
    detail: true,
    read: (view) => errorMember(view, 'statusCode'),
    first: awaitError,
    code: () => 'error.statusCode',
  },
  'readable error': {
    values: flag,
    of,
    detail: true,
    read(view) {
      const { completion } = view.call;
      if (completion?.kind !== 'thrown') return undefined;
      const { error } = completion;
      if (error === null || typeof error !== 'object' || !('kind' in error)) return false;
      return (error.kind !== 'handle' || error.types.includes('ErrorInfo')) && errorMember(view, 'code') !== null;
    },
    first: awaitError,
    code: () => '(error IS ErrorInfo AND error.code IS NOT null)',
  },
  'times sent': { of, count: true, read: ({ call }) => call.timesSent, code: timesSentCode },
  serials: {
    of,
    list: true,
    detail: true,
    // RTL6j1 lets an SDK give the serials in another way.
    read: ({ scene, call }) =>
      resultOf(call) ? scene.stage.read(resultOf(call)!, 'PublishResult', 'serials') : undefined,
    first: awaitResult,
    code: () => 'result.serials',
  },

  frame: { of: submissions, values: ['MESSAGE', 'PRESENCE'], read: ({ submission }) => submission.action },
  resent: { values: flag, of: submissions, read: ({ submission }) => submission.resent },
  'serial run': { of: submissions, read: ({ scene }) => scene.ledger.run },
  'due msgSerial': { of: submissions, read: ({ submission }) => submission.dueSerial },
  'due channel': {
    of: submissions,
    read: ({ scene, submission }) =>
      scene.channels.find(({ variable }) => variable === submission.calls[0]?.channel)?.name,
  },
  'due names': dueItems(({ name }) => name ?? null),
  'due actions': dueItems(({ action }) => presenceNumbers[action ?? ''] ?? null),
  'due clientIds': dueItems(({ clientId }) => clientId ?? null),
  'due encodings': dueItems(({ data }, { scene }) => encoded(data, scene.format).encoding ?? null),
  'due data': dueItems(({ data }, { scene }) => (isJson(data) ? data : (encoded(data, scene.format).data ?? null))),
  msgSerial: {
    of: submissions,
    count: true,
    read: ({ submission }) => Number(submission.message.msgSerial ?? 0),
    code: (view) => `(${frameCode(view)}.msgSerial ?? 0)`,
  },
  'channel sent': {
    of: submissions,
    read: ({ submission }) => (submission.message.channel ?? null) as Plain,
    code: (view) => `${frameCode(view)}.channel`,
  },
  'names sent': itemField('name'),
  'actions sent': itemField('action'),
  'clientIds sent': itemField('clientId'),
  'encodings sent': {
    ...itemField('encoding'),
    read: ({ submission }) =>
      submission.items.map(({ encoding }) => (encoding && encoding !== 'utf-8' ? encoding : null) as Plain),
    code: (view) => `${itemsCode(view)}.map(m => IF m.encoding IN ["", "utf-8"] THEN null ELSE m.encoding)`,
  },
  'data sent': {
    ...itemField('data'),
    read: ({ submission }) =>
      submission.items.map(({ data = null, encoding }) => (encoding === 'json' ? parsed(data) : (data as Plain))),
    code: (view) => `${itemsCode(view)}.map(m => IF m.encoding == "json" THEN parse_json(m.data) ELSE m.data)`,
  },

  'due order': {
    list: true,
    read: (view) =>
      view.scene.ledger.calls
        .flatMap((call) => publishesSent(view).filter((sent) => sent === call))
        .map(({ messages }) => messages[0]!.name!),
  },
  'publish order': {
    list: true,
    read: (view) => publishesSent(view).map(({ messages }) => messages[0]!.name!),
    code: () => 'submitted.filter(m => m.action == MESSAGE).map(m => m.messages[0].name)',
  },
};
