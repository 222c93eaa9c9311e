import type { Addition } from '../notation.js';

const request =
  '(method: String, path: String, version: Number, params?: Json, body?: Any, headers?: Json) io HttpPaginatedResponse';

const byMessage = {
  getMessage: '(serial: String|Message) io Message',
  getMessageVersions: '(serial: String|Message, params?: Json) io PaginatedResult<Message>',
};
const batchPresence = '(channels: [String]) io BatchResult<BatchPresenceSuccessResult|BatchPresenceFailureResult>';
const publish = '(name?: String, data?: Any) io PublishResult';

export const clientAdditions: Addition[] = [
  {
    reason: 'Adapters bind what the REST and realtime forms of a type share once, under a common ancestor.',
    types: {
      Client: { sharedBy: ['RestClient', 'RealtimeClient'] },
      RestClient: { extends: 'Client' },
      RealtimeClient: { extends: 'Client' },
      Channel: { sharedBy: ['RestChannel', 'RealtimeChannel'] },
      RestChannel: { extends: 'Channel' },
      RealtimeChannel: { extends: 'Channel' },
      RealtimeAnnotations: { extends: 'RestAnnotations' },
      HttpPaginatedResponse: { extends: 'PaginatedResult' },
    },
  },
  {
    reason: 'Adapters tell the two collections of channels apart by name, where the IDL has one generic type.',
    types: {
      RestChannels: { extends: 'Channels', embeds: ['Channels<RestChannel>'] },
      RealtimeChannels: { extends: 'Channels', embeds: ['Channels<RealtimeChannel>'] },
      RestClient: { members: { channels: 'RestChannels' } },
      RealtimeClient: { members: { channels: 'RealtimeChannels' } },
    },
  },
  {
    reason: 'A client is made from one field, which holds ClientOptions, a key or a token (RSC1).',
    types: { RestClient: { positional: ['options'] }, RealtimeClient: { positional: ['options'] } },
  },
  {
    reason: 'Clauses demand these, and the IDL leaves them out: RTS5, RTL26, RSL10, RTC9, RSL11a, RSL14a.',
    types: {
      RealtimeChannels: {
        members: {
          getDerived: '(name: String, deriveOptions: DeriveOptions, options?: ChannelOptions) RealtimeChannel',
        },
      },
      RestChannel: { members: { annotations: 'RestAnnotations', ...byMessage } },
      RealtimeChannel: { members: { annotations: 'RealtimeAnnotations', ...byMessage } },
      RestClient: { members: { request } },
      RealtimeClient: { members: { request } },
    },
  },
  {
    reason: 'Specs await these, and some SDKs finish them later, although the IDL gives them no `io`.',
    types: {
      RealtimeClient: { members: { close: '() io' } },
      Connection: { members: { close: '() io' } },
      Channels: { members: { release: '(name: String) io' } },
      RestChannel: { members: { status: '() io ChannelDetails' } },
    },
  },
  {
    reason: 'This overload goes first, so that a null name is not taken for a null Message.',
    types: { RestChannel: { members: { publish } }, RealtimeChannel: { members: { publish } } },
  },
  {
    reason: 'The IDL leaves these parameters unnamed, and their types do not tell what they are.',
    types: {
      RestClient: {
        members: { batchPresence },
      },
      RealtimeClient: {
        members: { batchPresence },
      },
      RealtimePresence: {
        members: {
          subscribe: [
            '(listener: Fn<PresenceMessage>) io ChannelStateChange',
            '(action: PresenceAction, listener: Fn<PresenceMessage>) io ChannelStateChange',
            '(actions: [PresenceAction], listener: Fn<PresenceMessage>) io ChannelStateChange',
          ],
        },
      },
      RealtimeAnnotations: {
        members: {
          subscribe: [
            '(listener: Fn<Annotation>) io ChannelStateChange',
            '(type: String|[String], listener: Fn<Annotation>) io ChannelStateChange',
          ],
          unsubscribe: ['(listener: Fn<Annotation>)', '(type: String, listener: Fn<Annotation>)'],
        },
      },
    },
  },
  {
    reason: 'A response holds any JSON (HP3), pages to its own type (HP2), and has headers in any case (HP8).',
    types: {
      HttpPaginatedResponse: {
        members: {
          items: '[Any]',
          first: '() io HttpPaginatedResponse',
          next: '() io HttpPaginatedResponse',
          headers: 'Headers',
        },
      },
    },
  },
  {
    reason: 'Specs read or set these, which no clause makes public.',
    types: {
      RestClient: { members: { '~options': 'ClientOptions', '~clientId': 'String' }, assignable: 'device' },
      RealtimeClient: { members: { '~options': 'ClientOptions' }, assignable: 'device' },
      RestChannel: { members: { '~options': 'ChannelOptions' } },
      RealtimeChannel: { members: { '~options': 'ChannelOptions' } },
      Connection: { members: { '~checkConnectivity': '() io Bool' } },
    },
  },
  {
    reason: 'These need a platform that receives push notifications (RSH8), or a plugin (RTL27b).',
    types: {
      RestClient: { optional: 'device' },
      RealtimeClient: { optional: 'device' },
      RealtimeChannel: { optional: 'object' },
    },
  },
  {
    reason: 'Specs test these internals, which clauses describe (RTP2, RTP17, RTB1) and the IDL does not.',
    types: {
      // `put` and `remove` give the message to emit, or nothing; `endSync` gives the LEAVE events that it synthesizes.
      PresenceMap: {
        internal: true,
        members: {
          '~put': '(message: PresenceMessage) PresenceMessage',
          '~remove': '(message: PresenceMessage) PresenceMessage',
          '~get': '(key: String) PresenceMessage',
          '~values': '() [PresenceMessage]',
          '~clear': '()',
          '~startSync': '()',
          '~endSync': '() [PresenceMessage]',
          '~isSyncInProgress': 'Bool',
        },
      },
      // The members that this connection entered, keyed by clientId. `remove` says whether it removed one.
      LocalPresenceMap: {
        internal: true,
        extends: 'PresenceMap',
        members: { '~remove': '(message: PresenceMessage) Bool' },
      },
      // The two factors of a retry delay.
      Backoff: {
        members: { '+~backoffCoefficient': '(attempt: Number) Number', '+~jitterCoefficient': '() Number' },
      },
    },
  },
];
