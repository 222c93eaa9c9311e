import type { Capability, Sdk } from '../../runner/sdk/index.js';
import { integer, type Json, list, object, ProtocolViolation, string, strings } from './shape.js';

export const protocolVersion = 1;

export interface Handshake {
  sdk: { name: string; version: string };
  concurrentSessions: boolean;
  recalls: boolean;
  /** What the SDK exports, from a driver that speaks in the SDK's own names. */
  exports: string[] | undefined;
  lacks: Sdk['lacks'];
}

const platformCapabilities: Capability[] = ['ping-frames', 'network-events'];

export function decodeHandshake(result: Json): Handshake {
  const version = integer(result.protocolVersion, 'result.protocolVersion');
  if (version !== protocolVersion) {
    throw new ProtocolViolation(`speaks protocol version ${version}, and this uts speaks version ${protocolVersion}`);
  }
  const sdk = object(result.sdk, 'result.sdk');
  const capabilities = list(result.capabilities, 'result.capabilities');
  const reasons = strings(result.lacks ?? {}, 'result.lacks');
  return {
    sdk: { name: string(sdk.name, 'result.sdk.name'), version: string(sdk.version, 'result.sdk.version') },
    concurrentSessions: capabilities.includes('concurrent-sessions'),
    recalls: capabilities.includes('recall'),
    exports: capabilities.includes('native-names')
      ? list(result.exports, 'result.exports').map((name) => string(name, 'an item of result.exports'))
      : undefined,
    lacks: Object.fromEntries(
      platformCapabilities
        .filter((name) => !capabilities.includes(name))
        .map((name) => [name, reasons[name] ?? `The driver does not have the capability ${name}`]),
    ),
  };
}
