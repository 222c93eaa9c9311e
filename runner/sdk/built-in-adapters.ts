/** The names that `--adapter` takes without a path. */
export const builtInAdapters = ['ably-js', 'ably-python', 'ably-go'];
