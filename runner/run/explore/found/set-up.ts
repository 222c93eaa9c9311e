import { tokenLifeMs } from '../model/auth.js';
import { secondChannelName } from '../model/scene.js';
import { authUrl, channelOptions, clientOptions } from '../walk/options.js';
import { construction, literal } from '../walk/plain.js';
import type { Setup } from '../walk/walk.js';

const emitters = { connection: 'client.connection', channel: 'channel', other: 'other' };
const channelLists = ['channel', 'other'].flatMap((channel) =>
  ['messages', 'named', 'presence'].map((list) => `${channel}_${list}`),
);
const eventLists = Object.keys(emitters).flatMap((name) => [`${name}_events`, `${name}_updates`]);

/** The variables that hold what one moment brought, with their empty values. */
export const records: Record<string, string> = {
  ...Object.fromEntries(
    ['attempts', 'sent', 'submitted', 'presence_sent', ...eventLists, ...channelLists].map((name) => [name, '[]']),
  ),
  token_count: '0',
  connection_count: '0',
};

export const mentions = (code: string, variable: string): boolean =>
  new RegExp(`(?<![\\w."])${variable}\\b(?!["(:])`).test(code);

const indented = (lines: string[]): string[] => lines.flatMap((line) => line.split('\n')).map((line) => `  ${line}`);

function lambda(parameter: string, body: string[]): string {
  if (body.length === 1 && !/^IF|=/.test(body[0]!)) return `(${parameter}) => ${body[0]}`;
  return [`(${parameter}) => {`, ...indented(body), '}'].join('\n');
}

function mock(
  variable: string,
  type: string,
  handlers: [name: string, parameter: string, body: (string | false)[]][],
): string[] {
  const fields = handlers.flatMap(([name, parameter, lines]): [string, string][] => {
    const body = lines.filter((line) => line !== false);
    return body.length > 0 ? [[name, lambda(parameter, body)]] : [];
  });
  return [`${variable} = ${construction(type, fields)}`, `install_mock(${variable})`];
}

function realtimeMocks(setup: Setup, uses: (name: string) => boolean, probed: boolean): string[] {
  const counts = uses('token_count') ? ['token_count = token_count + 1'] : [];
  const onRequest =
    setup.auth === 'url'
      ? [
          `IF req.url.host == "${new URL(authUrl).host}":`,
          ...indented([...counts, 'token_requests.append(req)']),
          'ELSE:',
          '  req.respond_with(200, "yes")',
        ]
      : ['req.respond_with(200, "yes")'];
  const http = mock('mock_http', 'MockHttpClient', [['onRequest', 'req', onRequest]]);
  return [
    ...mock('mock_ws', 'MockWebSocket', [
      ['onConnectionAttempt', 'conn', [uses('attempts') && 'attempts.append(conn)']],
      [
        'onMessageFromClient',
        'msg',
        [
          uses('sent') && 'sent.append(msg)',
          uses('submitted') && 'IF msg.action IN [MESSAGE, PRESENCE]:\n  submitted.append(msg)',
          uses('presence_sent') && 'IF msg.action == PRESENCE:\n  presence_sent.extend(msg.presence)',
          uses('pings') && 'IF msg.action == HEARTBEAT:\n  pings.append(msg)',
        ],
      ],
    ]),
    ...(setup.auth === 'url' ? http : probed ? ['# For the connectivity check', ...http] : []),
  ];
}

function restMocks(uses: (name: string) => boolean): string[] {
  return mock('mock_http', 'MockHttpClient', [
    [
      'onConnectionAttempt',
      'conn',
      [uses('connection_count') && 'connection_count = connection_count + 1', 'connections.append(conn)'],
    ],
    ['onRequest', 'req', [uses('requests') && 'requests.append(req)']],
  ]);
}

function client(setup: Setup, uses: (name: string) => boolean): string[] {
  const options = Object.entries(clientOptions(setup)).map(([name, value]): [string, string] => [name, literal(value)]);
  if (setup.auth === 'callback') {
    const counts = uses('token_count') ? ['token_count = token_count + 1'] : [];
    const token = '"token-" + str(issued)';
    const given =
      setup.clientId === null
        ? token
        : `TokenDetails(token: ${token}, clientId: ${literal(setup.clientId)}, issued: now(), expires: now() + ${tokenLifeMs})`;
    options.push(['authCallback', lambda('params', [...counts, 'issued = issued + 1', `RETURN ${given}`])]);
  }
  const modes = channelOptions.modes.map((mode) => `ChannelMode.${mode}`).join(', ');
  const asked = construction('RealtimeChannelOptions', [
    ['params', literal(channelOptions.params)],
    ['modes', `[${modes}]`],
  ]);
  return [
    `client = ${setup.client === 'rest' ? 'Rest' : 'Realtime'}(options: ${construction('ClientOptions', options)})`,
    `channel = client.channels.get(${literal(setup.channel)}${setup.channelOptions ? `, ${asked}` : ''})`,
    ...(setup.secondChannel ? [`other = client.channels.get(${literal(secondChannelName)})`] : []),
  ];
}

function listeners(uses: (name: string) => boolean): string[] {
  return [
    ...Object.entries(emitters).flatMap(([name, code]) => [
      uses(`${name}_events`) && `${code}.on((change) => ${name}_events.append(change))`,
      uses(`${name}_updates`) &&
        `${code}.on(${name === 'connection' ? 'Connection' : 'Channel'}Event.update, (change) => ${name}_updates.append(change))`,
    ]),
    ...channelLists.map((list) => uses(`on_${list}`) && `on_${list} = (message) => ${list}.append(message)`),
  ].filter((line) => line !== false);
}

/** The set-up of a found test: only what `code`, its steps and assertions, has a use for. */
export function setUp(setup: Setup, code: string, probed: boolean): string {
  const uses = (name: string): boolean => mentions(code, name);
  const rest = [
    ...(setup.client === 'rest' ? restMocks(uses) : realtimeMocks(setup, uses, probed)),
    ...client(setup, uses),
    ...listeners(uses),
  ].join('\n');
  const variables = { ...records, pings: '[]', token_requests: '[]', connections: '[]', requests: '[]', issued: '0' };
  const declared = Object.entries(variables).filter(([name]) => uses(name) || mentions(rest, name));
  return ['enable_fake_timers()', ...declared.map(([name, empty]) => `${name} = ${empty}`), rest].join('\n');
}
