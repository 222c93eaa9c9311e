/** The names that `--adapter` takes without a path. */
export const builtInAdapters = [
  'ably-js',
  'ably-js-browser',
  'ably-js-modular',
  'ably-js-react-native',
  'ably-python',
  'ably-go',
  'ably-java',
];
