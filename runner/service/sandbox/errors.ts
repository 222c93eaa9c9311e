/** Ably's error code and HTTP status for each way in which the sandbox refuses. */
const kinds = {
  badRequest: [40000, 400],
  invalidBody: [40001, 400],
  invalidParameter: [40003, 400],
  invalidHeader: [40004, 400],
  invalidCredential: [40005, 400],
  invalidConnectionKey: [40006, 400],
  tooLarge: [40009, 400],
  bodyTooLarge: [40009, 413],
  headersTooLarge: [40009, 431],
  invalidChannelName: [40010, 400],
  invalidClientId: [40012, 400],
  invalidData: [40013, 400],
  unsupportedVersion: [40017, 400],
  batchFailed: [40020, 400],
  invalidMessageId: [40031, 400],
  tooManyMessages: [40034, 400],
  forcedNack: [40099, 400],
  unauthenticated: [40101, 401],
  incompatibleCredentials: [40102, 401],
  tlsRequired: [40103, 401],
  staleTimestamp: [40104, 401],
  nonceReplayed: [40105, 401],
  tooManyApps: [40128, 403],
  wrongRevokingKey: [40133, 401],
  tokenRevoked: [40141, 401],
  tokenExpired: [40142, 401],
  tokenUnrecognised: [40143, 401],
  invalidJwt: [40144, 401],
  tooManyConnections: [40150, 401],
  notPermitted: [40160, 401],
  unidentified: [40161, 401],
  needsBasicAuth: [40162, 401],
  notRevocable: [40163, 401],
  modeNotRequested: [40165, 401],
  unidentifiedEditor: [40166, 401],
  limitReached: [40300, 403],
  unknownKey: [40400, 401],
  notFound: [40400, 404],
  methodNotAllowed: [40500, 405],
  internal: [50000, 500],
  connectionGone: [80005, 400],
  incompatibleResume: [80011, 400],
  protocol: [80013, 400],
  connectionReplaced: [80016, 400],
  transportGone: [80016, 410],
  malformedResumeKey: [80018, 400],
  continuityLost: [90003, 400],
  tooManyChannels: [90010, 400],
  presenceWithoutClientId: [91000, 400],
  presenceWithoutAttachment: [91001, 400],
  tooManyMembers: [91003, 400],
  invalidObjectMessage: [92000, 400],
  objectLimit: [92001, 400],
  objectDeleted: [92002, 400],
  objectNotFound: [92004, 404],
  pathMatchedNothing: [92005, 400],
  objectTargetMissing: [92006, 400],
  invalidObjectPath: [92007, 400],
  notMutable: [93002, 400],
} as const;

export type ErrorKind = keyof typeof kinds;

export interface ErrorInfo {
  code: number;
  statusCode: number;
  message: string;
  href: string;
}

export class ServiceError extends Error {
  override readonly name = 'ServiceError';
  readonly info: ErrorInfo;

  constructor(kind: ErrorKind, message: string) {
    super(message);
    const [code, statusCode] = kinds[kind];
    this.info = { code, statusCode, message, href: `https://help.ably.io/error/${code}` };
  }
}

/** A 400 and not a 501, which SDKs would retry on their fallback hosts. */
export function notImplemented(feature: string): ServiceError {
  return new ServiceError('badRequest', `The local sandbox does not implement ${feature}`);
}

export function errorInfo(error: unknown): ErrorInfo {
  if (error instanceof ServiceError) return error.info;
  return new ServiceError('internal', `The local sandbox broke: ${String(error)}`).info;
}
