import { join } from 'node:path';
import { driverAdapter } from '../driver/index.js';
import { adapterFolder, buildDriver } from './build.js';
import { locateSdk } from './locate.js';

const flags = [
  // A test is short, so start-up matters more than peak speed.
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
  '-Xms32m',
  '-Xmx512m',
  '-XX:-OmitStackTraceInFastThrow',
  // Names are looked up in this empty file, and never in DNS.
  `-Djdk.net.hosts.file=${join(adapterFolder, 'driver', 'hosts')}`,
  // OkHttp reads the system's certificates for each client, and makes no connection here that would need them.
  '-Djavax.net.ssl.trustStore=NONE',
  '-Duser.timezone=UTC',
  '-Dfile.encoding=UTF-8',
];

export default driverAdapter({
  name: 'ably-java',
  async prepare(options) {
    const { origin, places } = locateSdk(options);
    const { java, classPath, pinned } = await buildDriver(options.progress);
    const sdk = [...(places.length > 0 ? places : pinned.sdk), ...pinned.networkClients];
    return {
      command: [java, ...flags, '-cp', classPath, 'uts.Main', ...sdk],
      binding: join(adapterFolder, 'binding.yaml'),
      origin,
      watch: places,
    };
  },
});
