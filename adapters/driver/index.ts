export { readBindingTable } from './binding/read-table.js';
export type { BindingTable } from './binding/schema.js';
export { driverAdapter, type DriverDefinition, type PreparedDriver } from './driver-adapter.js';
export { requireExports, textOf, upwards } from './find-sdk.js';
export type { DriverCommand } from './pipe-messages.js';
export { findToolchain, fingerprint, runTool, setUpOnce } from './set-up.js';
