/** Names that specs use for a type of the IDL, or that the IDL has for a type that adapters know by another. */
export const typeAliases = new Map(
  Object.entries({
    // The specs keep the names that the IDL had before it renamed the clients.
    Rest: 'RestClient',
    Realtime: 'RealtimeClient',
    // These have "the same instance methods" as their client, which the IDL says only in a comment.
    RestClientInterface: 'RestClient',
    RealtimeClientInterface: 'RealtimeClient',
    // Dart's names.
    RestChannelOptions: 'ChannelOptions',
    RealtimeChannelOptions: 'ChannelOptions',
    AblyException: 'ErrorInfo',
    Exception: 'Error',
    // The same fields, and SDKs take either for the other (TB2b).
    CipherParamOptions: 'CipherParams',
  }),
);

/** Dart's names for members. */
export const memberAliases = new Map(Object.entries({ fromMap: 'fromJson', toMap: 'toJson', cipherParams: 'cipher' }));
