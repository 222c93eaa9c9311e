import { MessageAction } from './constants.js';
import { type Dialect, since } from './dialect.js';
import { addEncoding, type Message, type Payload } from './items.js';

export function renderItem(item: Payload, { format }: Dialect): object {
  if (format !== 'json' || !Buffer.isBuffer(item.data)) return item;
  return { ...item, data: item.data.toString('base64'), encoding: addEncoding(item.encoding, 'base64') };
}

export function renderMessage(message: Message, dialect: Dialect): object {
  if (dialect.version >= since.versionObject && !message.summary) return renderItem(message, dialect);
  const { action, serial, version, summary, ...rest } = message;
  const plain = renderItem(rest, dialect);
  if (dialect.version < since.messageSerials) return plain;
  if (dialect.version >= since.versionObject) {
    return { ...plain, action, serial, version, annotations: { summary } };
  }
  const { serial: versionSerial, timestamp, ...operation } = version;
  const edit = action === MessageAction.MESSAGE_CREATE ? {} : { operation };
  return {
    ...plain,
    action,
    serial,
    version: versionSerial,
    createdAt: message.timestamp,
    timestamp,
    summary,
    ...edit,
  };
}
