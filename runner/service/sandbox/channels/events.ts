import type { Issuer, Principal } from '../auth/principal.js';
import type { ObjectMessage } from '../objects/types.js';
import type { Annotation, Message, PresenceMessage } from '../wire/items.js';

/** Where a publish comes from. `id` is the stem of the ids that its items get. */
export interface Origin<App extends Issuer = Issuer> {
  principal: Principal<App>;
  id: string;
  connectionId?: string;
}

export interface PublishResult {
  id: string;
  serials: string[];
}

/** For those who cannot use an appended fragment, because they have not seen the version that it comes `after`. */
interface Append {
  whole: Message;
  after: string;
}

/** One publish, as attachments receive it. */
export type ChannelEvent = { serial: string; connectionId?: string } & (
  | { kind: 'message'; items: Message[]; append?: Append }
  | { kind: 'presence'; items: PresenceMessage[] }
  | { kind: 'annotation'; items: Annotation[] }
  | { kind: 'object'; items: ObjectMessage[] }
);

export type MessageEvent = ChannelEvent & { kind: 'message' };
