import type { Sdk } from '../../runner/sdk/index.js';

export type BuildName = 'ably-js' | 'ably-js-browser' | 'ably-js-modular' | 'ably-js-react-native';

/** One of the bundles that the package ships, and how a program on its platform comes by it. */
export interface Build {
  platform: 'node' | 'browser' | 'react-native';
  /** Its place in the `exports` of package.json, and the conditions that choose it. */
  subpath: string;
  conditions: string[];
  /** Where it is in a package that has no `exports`. */
  file?: string;
  /** The subpath of each separately packaged plugin, by its name in ClientOptions. */
  plugins: Record<string, string>;
  lacks: Sdk['lacks'];
}

const LiveObjects = './liveobjects';
const nativePlugins = { LiveObjects, Push: './react-native-push' };
const inBrowser = {
  platform: 'browser' as const,
  conditions: ['browser', 'require', 'import'],
  plugins: { LiveObjects, Push: './push' },
  lacks: { 'ping-frames': 'A browser does not show WebSocket ping frames to ably-js' },
};

export const builds: Record<BuildName, Build> = {
  'ably-js': {
    platform: 'node',
    subpath: '.',
    conditions: ['node', 'require'],
    file: 'build/ably-node.js',
    plugins: nativePlugins,
    lacks: { 'network-events': 'Node.js does not report changes of network connectivity to ably-js' },
  },
  'ably-js-browser': { ...inBrowser, subpath: '.', file: 'build/ably.js' },
  'ably-js-modular': { ...inBrowser, subpath: './modular' },
  'ably-js-react-native': {
    platform: 'react-native',
    subpath: '.',
    conditions: ['react-native', 'require'],
    file: 'build/ably-reactnative.js',
    plugins: nativePlugins,
    lacks: {
      'network-events': 'React Native does not report changes of network connectivity to ably-js',
      'ping-frames': 'React Native does not show WebSocket ping frames to ably-js',
    },
  },
};
