import { join } from 'node:path';
import { driverAdapter, readBindingTable } from '../driver/index.js';
import { adapterFolder, buildDriver, quickStart } from './build.js';
import { locateSdk } from './locate.js';

const flags = [
  quickStart,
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
    const binding = await readBindingTable(join(adapterFolder, 'binding.yaml'));
    const { origin, places, version } = locateSdk(options, binding);
    const { java, classPath, release } = await buildDriver(version, options.progress);
    const sdk = [...(places.length > 0 ? places : release.sdk), ...release.networkClients];
    return {
      command: [java, ...flags, '-cp', classPath, 'uts.Main', ...sdk],
      binding,
      origin,
      watch: places,
    };
  },
});
