// Faults that a driver could have, as hooks on its messages, each with the start of the title of a check that it fails.
const drop = () => false;
const set = (fields) => (message) => void Object.assign(message, fields);
const only = (test, hook) => (message) => (test(message) ? hook(message) : undefined);
const mentions = (pattern) => (message) => pattern.test(JSON.stringify(message));
const rewrite = (pattern, replacement) => (message) =>
  void Object.assign(message, JSON.parse(JSON.stringify(message).replace(pattern, replacement)));
const recode = (field, from, to) => (event) =>
  void (event[field] &&= Buffer.from(Buffer.from(event[field], 'base64').toString(from), to).toString('base64'));
const unsupported = () => ({ kind: 'unsupported', reason: 'Not yet' });
const nothing = () => ({ kind: 'value', value: null });
const named = (name) => (params) => params.expression.name === name;
let copies = 100;

export const faults = {
  'request bodies dropped': { fails: 'http.request has a body of text', 'http.request': set({ body: '' }) },
  'request headers dropped': { fails: 'http.request has headers', 'http.request': set({ headers: {} }) },
  'response headers dropped, but for Content-Type': {
    fails: 'http.response has headers',
    'http.response': (event) => set({ headers: { 'content-type': event.headers['content-type'] } })(event),
  },
  'ws.send never sent': { fails: 'ws.send has a frame of JSON', 'ws.send': drop },
  'ws.closed ignored': { fails: 'ws.closed with code 1006', 'ws.closed': drop },
  'ws.error ignored': { fails: 'ws.error with a fault', 'ws.error': drop },
  'binary frames ignored': { fails: 'ws.opened and a binary', 'ws.frame': only(({ binary }) => binary, drop) },
  'listeners never called': { fails: 'A listener hears', callback: nothing },
  'subscribers never called': { fails: 'A subscriber hears', callback: only(mentions(/\.Message"/), nothing) },
  'enum arguments refused': {
    fails: 'An enum member is an argument',
    evaluate: only(mentions(/"(CONNECTED|ATTACHED)"/), unsupported),
  },
  'client.channels missing': {
    fails: "get and call reach a REST client's channels",
    evaluate: only(named('channels'), () => ({ kind: 'missing', reason: 'None', name: 'channels' })),
  },
  'every method unsupported': {
    fails: 'http.request goes to the runner',
    evaluate: only(({ expression }) => expression.kind === 'call' && expression.name, unsupported),
  },

  'the realtime client hidden': {
    fails: 'The table reaches the realtime client',
    evaluate: only(mentions(/AblyRealtime/), unsupported),
  },
  'every request a GET': { fails: 'http.request has the method POST', 'http.request': set({ method: 'GET' }) },
  'queries dropped': { fails: 'http.request has a whole URL', 'http.request': rewrite(/\?[^"]*/, '') },
  'URLs decoded': {
    fails: 'http.request has a whole URL',
    'http.request': (event) => set({ url: decodeURI(event.url) })(event),
  },
  'request bodies taken for text': {
    fails: 'http.request has a body of bytes',
    'http.request': recode('body', 'utf8', 'utf8'),
  },
  'response bodies taken for text': {
    fails: 'http.response has a body of bytes',
    'http.response': recode('body', 'utf8', 'utf8'),
  },
  'every status 200': { fails: 'http.response has a status', 'http.response': set({ status: 200 }) },
  'only the first line of a header': {
    fails: 'http.response has a repeated header',
    'http.response': ({ repeated }) => void repeated?.link.splice(1),
  },
  'http.abort never sent': { fails: 'http.abort', 'http.abort': drop },
  'http.error ignored': { fails: 'http.error', 'http.error': drop },
  'every fault a refusal': { fails: 'http.error raises .* dns', 'http.error': set({ fault: 'refused' }) },
  'fetchNow always refused': {
    fails: 'fetchNow gives',
    answer: only(({ type }) => type === 'http.response', set({ type: 'http.error', fault: 'refused' })),
  },
  'socket headers dropped': { fails: 'ws.open has headers', 'ws.open': set({ headers: {} }) },
  'binary frames never sent': {
    fails: 'ws.send has a frame of MessagePack',
    'ws.send': only(({ binary }) => binary, drop),
  },
  'ws.close never sent': { fails: 'ws.close is sent', 'ws.close': drop },
  'close frames ignored': { fails: 'ws.closed with a close', 'ws.closed': only(({ code }) => code !== 1006, drop) },
  'refused handshakes ignored': { fails: 'ws.error with a status', 'ws.error': only(({ status }) => status, drop) },
  'a state left out': {
    fails: "watch reports a channel's",
    stateChanged: only(({ state }) => state === 'attaching', drop),
  },
  'set does nothing': { fails: 'set writes', evaluate: only(({ expression }) => expression.kind === 'set', nothing) },
  'an absent member read as null': {
    fails: 'A member or type that does not exist',
    result: only(({ kind }) => kind === 'missing', set(nothing())),
  },
  "the SDK's errors marked as crashes": {
    fails: 'http.response has a status',
    completed: ({ completion }) => set({ crash: true })(completion),
  },
  'a new function for each use of a callback': {
    fails: 'One callback is always one function',
    evaluate: only(named('off'), (params) => rewrite(/"callback","id":\d+/, `"callback","id":${++copies}`)(params)),
  },
  "callbacks' arguments dropped": { fails: 'A callback is given', callback: set({ args: [] }) },
  "callbacks' errors swallowed": {
    fails: "A callback's error",
    answer: only(({ kind }) => kind === 'thrown', set({ kind: 'value', value: 'token' })),
  },
  'resolve ignored': { fails: 'resolve completes a pending callback with a value', resolve: drop },
  'recall shows no change': {
    fails: 'evaluate: recall shows a change',
    result: (result) => void (result.before &&= result.now),
  },
  'the seed ignored': { fails: 'The seed governs', open: set({ seed: 1 }) },
  'the clock an hour out': { fails: 'The clock starts', open: (params) => void (params.now += 3_600_000) },
  'advance passes timers by': {
    fails: 'advance stops',
    result: only(({ ms }) => ms !== undefined, set({ ms: 3_600_000 })),
  },
  'idle claimed too soon': { fails: 'http.request goes to the runner', result: set({ idle: true }) },
};
