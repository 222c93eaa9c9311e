import type { WireMessage } from '../../../network/index.js';
import { wireNumber } from '../../../spec/index.js';
import { construction, literal, type Plain } from './plain.js';

export type Fields = Record<string, Plain | undefined>;

/** A ProtocolMessage from the server. Actions and flags go by name, and an undefined field is left out. */
export type Frame = { action: string | number; flags?: string[]; error?: ErrorFields } & Record<string, unknown>;

export type ErrorFields = { code: number; statusCode: number; message: string };

export function errorInfo(code: number, statusCode: number, message: string): ErrorFields {
  return { code, statusCode, message };
}

const fieldTypes: Record<string, string> = {
  error: 'ErrorInfo',
  connectionDetails: 'ConnectionDetails',
  messages: 'Message',
  presence: 'PresenceMessage',
  res: 'PublishResult',
};

const given = (fields: object): [string, Plain][] =>
  Object.entries(fields).filter(([name, value]) => value !== undefined && !(name === 'flags' && value.length === 0));

export function onWire(fields: object, actions = 'ProtocolMessageAction'): WireMessage {
  const wire: WireMessage = {};
  for (const [name, value] of given(fields)) {
    if (name === 'action' && typeof value === 'string') wire[name] = wireNumber(actions, value);
    else if (name === 'flags')
      wire[name] = (value as string[]).reduce((all, flag) => all | wireNumber('Flag', flag)!, 0);
    else if (name === 'presence') wire[name] = (value as object[]).map((item) => onWire(item, 'PresenceAction'));
    else wire[name] = value;
  }
  return wire;
}

export function frameCode(fields: object, type = 'ProtocolMessage'): string {
  const code = (name: string, value: Plain): string => {
    if (name === 'action') return String(value);
    if (name === 'flags') return (value as string[]).join(' | ');
    const inner = fieldTypes[name];
    if (!inner) return literal(value);
    if (!Array.isArray(value)) return frameCode(value as object, inner);
    const items = value.map((item) => frameCode(item as object, inner));
    return items.length < 2 ? `[${items.join('')}]` : `[\n${items.join(',\n').replace(/^/gm, '  ')}\n]`;
  };
  return construction(
    type,
    given(fields).map(([name, value]) => [name, code(name, value)]),
  );
}
