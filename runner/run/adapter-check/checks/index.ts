import type { Sdk } from '../../../sdk/index.js';
import { DriverSdk } from '../../../../adapters/driver/driver-sdk.js';
import type { Check } from '../check.js';
import { callbackChecks } from './callbacks.js';
import { dataChecks } from './data.js';
import { faultChecks } from './faults.js';
import { httpChecks } from './http.js';
import { nativeChecks } from './native.js';
import { objectChecks } from './objects.js';
import { socketChecks } from './sockets.js';
import { timeChecks } from './time.js';
import { wireChecks } from './wire.js';

/** In the order in which an author would build an adapter, so that the first failure is the one to mend. */
export function checksFor(sdk: Sdk): Check[] {
  const driver = sdk instanceof DriverSdk ? sdk : undefined;
  return [
    ...(driver ? wireChecks(driver) : []),
    ...objectChecks,
    ...(driver?.handshake.exports ? nativeChecks(driver.handshake.exports, driver.handshake.recalls) : []),
    ...httpChecks,
    ...dataChecks(driver?.handshake.recalls),
    ...socketChecks(sdk.lacks),
    ...timeChecks,
    ...callbackChecks,
    ...faultChecks,
  ];
}
