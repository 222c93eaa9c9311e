import { wireNumber } from '../../runner/spec/vocabulary/index.js';
import type { EnumDatum } from '../../runner/sdk/index.js';

/** ably-js has five levels to the specs' six, and counts upwards. Its documentation pairs them like this. */
const logLevels = ['NONE', 'ERROR', 'WARN', 'INFO', 'DEBUG', 'VERBOSE'];
const mostVerbose = 4;

export function logLevelName(level: number): EnumDatum {
  return { kind: 'enum', type: 'LogLevel', name: logLevels[level] ?? String(level) };
}

/** How ably-js writes a member of an enumeration. Undefined for a number that it does not have. */
export function spell({ type, name }: EnumDatum): string | number | undefined {
  switch (type) {
    case 'LogLevel':
      return logLevels.includes(name) ? Math.min(logLevels.indexOf(name), mostVerbose) : undefined;
    case 'Flag':
    case 'ProtocolMessageAction':
    case 'ObjectOperationAction':
    case 'ObjectsMapSemantics':
      return wireNumber(type, name) ?? name;
    case 'ChannelMode':
      return name === 'MESSAGE_SUBSCRIBE' ? 'SUBSCRIBE' : name;
    case 'MessageAction':
    case 'AnnotationAction':
      return name.toLowerCase().replace('_', '.');
    default:
      return name.toLowerCase();
  }
}
