import { type Addition, all, type TypeTable } from '../notation.js';

const toJson = '(useBinaryProtocol?: Bool) Json';

const convertible = (names: string): TypeTable =>
  Object.fromEntries(
    names.split(' ').map((type) => [type, { members: { '+~fromJson': `(json: Any) ${type}`, '~toJson': toJson } }]),
  );

const recognisedBy = (fields: Record<string, string>): TypeTable =>
  Object.fromEntries(Object.entries(fields).map(([type, required]) => [type, { required }]));

export const dataAdditions: Addition[] = [
  {
    reason: "The specs' portable names for reading and writing the wire form, and for an error as text.",
    types: {
      ...convertible('ErrorInfo Message PresenceMessage Annotation UpdateDeleteResult'),
      TokenDetails: { members: { '+fromJson': '(json: Any) TokenDetails', '~toJson': toJson } },
      TokenRequest: { members: { '+fromJson': '(json: Any) TokenRequest', '~toJson': toJson } },
      TokenParams: { members: { '~toQueryParams': '() Json' } },
      MessageOperation: { members: { '~toJson': '() Json' } },
    },
  },
  {
    reason: "Specs throw errors with their text first: the SDK's, and the language's own.",
    types: {
      ErrorInfo: { data: true, positional: ['message'], members: { '~toString': '() String' } },
      Error: { data: true, positional: ['message'], members: { '!message': 'String' } },
    },
  },
  {
    reason: 'The IDL leaves the types of these options to the platform (TO3b, TO3c, TO3o).',
    types: {
      ClientOptions: {
        extends: 'AuthOptions',
        members: { logLevel: 'LogLevel', logHandler: 'Fn<LogLevel,String,Json>', plugins: 'Plugins' },
      },
      Plugins: { data: true, members: { vcdiff: 'VCDiffDecoder' } },
      // A spec supplies the decoder: a callback of (delta, base) that returns bytes at once.
      VCDiffDecoder: { members: { decode: 'Fn<Bytes,Bytes>' } },
    },
  },
  {
    reason:
      'Clauses give these fields, or wider types, than the IDL: RSA9f, CO2b, MFI2e, TM6, TP5, TR4, TM2s2, RSH8k2.',
    types: {
      TokenParams: { members: { capability: 'String|Json' } },
      CipherParams: { members: { key: 'Bytes|String' } },
      ChannelOptions: { members: { cipher: 'CipherParams' } },
      MessageFilter: { members: { clientId: 'String' } },
      Message: { members: { '~size': 'Number' } },
      PresenceMessage: { data: true, members: { '~size': 'Number' } },
      MessageVersion: { members: { timestamp: 'Time' } },
      DeviceDetails: { members: { deviceSecret: 'String' } },
      ProtocolMessage: { members: { annotations: '[Annotation]', auth: 'Json' } },
    },
  },
  {
    reason: 'The fixtures of encryption need a known IV, which SDKs take beside the key.',
    types: { CipherParams: { members: { '~iv': 'Bytes' } } },
  },
  {
    reason: 'These travel as words, and specs compare them with text, which has one case.',
    types: { Stats: { members: { unit: 'String' } }, DeviceDetails: { members: all('String', 'formFactor platform') } },
  },
  {
    reason: 'TH6 says that an SDK may have it.',
    types: { ChannelStateChange: { optional: 'hasBacklog' } },
  },
  {
    reason: 'Specs make these for a mock or a client, although no method of the IDL takes one.',
    types: { PublishResult: { data: true }, LocalDevice: { data: true }, DeriveOptions: { data: true } },
  },
  {
    reason: 'An SDK may give these as plain data, whose type shows only in the fields that are never absent.',
    types: recognisedBy({
      TokenDetails: 'token',
      TokenRequest: 'keyName mac nonce',
      TokenRevocationTargetSpecifier: 'type value',
      TokenRevocationSuccessResult: 'target appliesAt issuedBefore',
      TokenRevocationFailureResult: 'target error',
      CipherParams: 'key',
      DeriveOptions: 'filter',
      ConnectionStateChange: 'current previous',
      ChannelStateChange: 'current previous',
      ErrorInfo: 'message code',
      MessageVersion: 'serial',
      MessageAnnotations: 'summary',
      PublishResult: 'serials',
      UpdateDeleteResult: 'versionSerial',
      BatchPublishSpec: 'channels messages',
      BatchResult: 'successCount failureCount results',
      BatchPublishSuccessResult: 'channel messageId',
      BatchPublishFailureResult: 'channel error',
      BatchPresenceSuccessResult: 'channel presence',
      BatchPresenceFailureResult: 'channel error',
      ChannelDetails: 'channelId',
      ChannelStatus: 'isActive',
      ChannelOccupancy: 'metrics',
      ChannelMetrics: 'connections',
      Stats: 'intervalId',
      DeviceDetails: 'id',
      DevicePushDetails: 'recipient',
      PushChannelSubscription: 'channel',
      ObjectOperation: 'action objectId',
      PublicObjectOperation: 'action objectId',
      ObjectState: 'objectId',
      MapSet: 'key',
      MapRemove: 'key',
      MapCreateWithObjectId: 'initialValue nonce',
      CounterCreateWithObjectId: 'initialValue nonce',
      PathObjectSubscriptionEvent: 'object',
      InstanceSubscriptionEvent: 'object',
      PublicObjectMessage: 'channel operation',
    }),
  },
];
