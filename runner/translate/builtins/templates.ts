import { apiType, enumMember } from '../../spec/index.js';
import { specError } from '../stop.js';
import { asNumber } from '../values/expect.js';
import { Callable, Dict, EnumValue, type Arguments, type Value } from '../values/value.js';
import { fn, type Builtin, type Builtins } from './table.js';

function message(action: string, fields: Record<string, Value> = {}): Dict {
  return Dict.of({ action: new EnumValue('ProtocolMessageAction', action), ...fields }, 'ProtocolMessage');
}

/** A change that names a field of ConnectionDetails goes there. */
export function connectedMessage(changes: Map<string, Value> = new Map()): Dict {
  const defaults = { connectionKey: 'test-connection-key', connectionStateTtl: 120_000, maxIdleInterval: 15_000 };
  const connectionDetails = Dict.of(defaults, 'ConnectionDetails');
  const connected = message('CONNECTED', { connectionId: 'test-connection-id', connectionDetails });
  for (const [name, value] of changes) {
    (apiType('ConnectionDetails')?.members.has(name) ? connectionDetails : connected).entries.set(name, value);
  }
  return connected;
}

/** `ATTACHED(channel: name)`: an action called like a function is a message with that action. */
export function protocolMessage({ name }: EnumValue, { positional, named }: Arguments): Dict {
  if (!enumMember('ProtocolMessageAction', name)) throw specError(`${name} is not a function`);
  if (positional.length > 0) throw specError(`${name} takes its fields by name`);
  return name === 'CONNECTED' ? connectedMessage(named) : message(name, Object.fromEntries(named));
}

function template(action: string, fields: () => Record<string, Value> = () => ({})): Builtin {
  return (_, name) =>
    new Callable(name, ({ positional, named }) =>
      protocolMessage(new EnumValue(undefined, action), {
        positional,
        named: new Map([...Object.entries(fields()), ...named]),
      }),
    );
}

/** The messages that the WebSocket helper spec defines. They are built in so that specs run with no checkout. */
export const templateBuiltins: Builtins = {
  CONNECTED_MESSAGE: template('CONNECTED'),
  CLOSED_MESSAGE: template('CLOSED'),
  HEARTBEAT_MESSAGE: template('HEARTBEAT'),
  DISCONNECTED_MESSAGE: template('DISCONNECTED', () => ({
    error: Dict.of({ code: 80003, message: 'Connection disconnected' }, 'ErrorInfo'),
  })),
  ERROR_MESSAGE: fn('code message', (_, code, text) =>
    message('ERROR', {
      error: Dict.of({ code, statusCode: Math.trunc(asNumber(code) / 100), message: text }, 'ErrorInfo'),
    }),
  ),
};
