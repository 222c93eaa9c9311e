import type { Adapter, PreparedSdk, PrepareOptions, SdkOrigin } from '../../runner/sdk/index.js';
import { UsageError } from '../../runner/support/index.js';
import { readBindingTable } from './binding/read-table.js';
import { DriverError, leastStartLimitMs } from './connection.js';
import { type Driver, DriverSdk } from './driver-sdk.js';

export interface PreparedDriver extends Driver {
  origin?: SdkOrigin;
  /** Files and folders whose change means a different SDK, for `--watch`. */
  watch?: string[];
}

export interface DriverDefinition {
  name: string;
  /** Installs or builds the driver, and says how to start it. */
  prepare(options: PrepareOptions): Promise<PreparedDriver>;
}

export interface DriverAdapter extends Adapter {
  /** For `uts adapter check`, which makes its own handshake. */
  prepareDriver: DriverDefinition['prepare'];
}

/** Makes an adapter of a program that speaks the driver protocol. Its handshake names the SDK and the version. */
export function driverAdapter({ name, prepare }: DriverDefinition): DriverAdapter {
  return {
    name,
    prepareDriver: prepare,
    async prepare(options): Promise<PreparedSdk> {
      const { watch = [], origin, binding, ...command } = await prepare(options);
      const driver = { ...command, binding: typeof binding === 'string' ? await readBindingTable(binding) : binding };
      const sdk = await DriverSdk.start(driver, leastStartLimitMs).catch((error: unknown) => {
        throw error instanceof DriverError
          ? new UsageError('DRIVER_FAILED', `--adapter ${name}: ${error.message}`)
          : error;
      });
      await sdk.close();
      return { ...sdk.handshake.sdk, ...(origin && { origin }), watch, settings: { driver } };
    },
    load: (prepared, { timeoutMs }) => DriverSdk.start(prepared.settings.driver as Driver, timeoutMs),
  };
}
