import { addEncoding, type Message } from '../wire/items.js';
import { encodeVcdiff } from '../wire/vcdiff.js';

/** Turns each message that one attachment receives into a delta from the one before, where that is smaller. */
export class DeltaStream {
  private previous: Message | undefined;

  next(message: Message): Message {
    const base = this.previous;
    this.previous = message;
    if (!base?.data?.length || !message.data?.length) return message;

    const target = Buffer.from(message.data);
    const delta = encodeVcdiff(Buffer.from(base.data), target);
    if (delta.length >= target.length) return message;
    const encoding = typeof message.data === 'string' ? addEncoding(message.encoding, 'utf-8') : message.encoding;
    const extras = { ...message.extras, delta: { from: base.id, format: 'vcdiff' } };
    return { ...message, data: delta, encoding: addEncoding(encoding, 'vcdiff'), extras };
  }
}
