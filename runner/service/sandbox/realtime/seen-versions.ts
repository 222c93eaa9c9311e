import type { MessageEvent } from '../channels/events.js';
import { limits } from '../limits.js';
import { MessageAction } from '../wire/constants.js';

/** The version of each recent message that one attachment has received. A fragment is no use without the one before. */
export class SeenVersions {
  private readonly versions = new Map<string, string>();

  /** The event as it is to be sent: an append becomes an update with the whole data, unless the rest was seen. */
  next(event: MessageEvent): MessageEvent {
    const { append } = event;
    const behind = append && this.versions.get(append.whole.serial) !== append.after;
    for (const { action, serial, version } of event.items) {
      if (action === MessageAction.MESSAGE_SUMMARY || action === MessageAction.META) continue;
      this.versions.delete(serial);
      this.versions.set(serial, version.serial);
      if (this.versions.size > limits.seenMessages) this.versions.delete(this.versions.keys().next().value as string);
    }
    return behind ? { ...event, items: [append.whole] } : event;
  }
}
