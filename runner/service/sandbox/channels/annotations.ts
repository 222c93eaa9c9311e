import { ServiceError } from '../errors.js';
import { itemSerial, randomId } from '../identifiers.js';
import { limits } from '../limits.js';
import { AnnotationAction, MessageAction } from '../wire/constants.js';
import type { Annotation, Draft } from '../wire/items.js';
import type { Channel } from './channel.js';
import type { Origin, PublishResult } from './events.js';
import { stamp } from './stamp.js';
import { checkSummarisable, summarise } from './summaries.js';

export function publishAnnotations(channel: Channel, drafts: Draft[], origin: Origin): PublishResult {
  const channelSerial = channel.app.serials.next();
  const entries = drafts.map((draft, index) => {
    const { type, name, count, action = AnnotationAction.ANNOTATION_CREATE } = draft;
    const stored = channel.messages.mutable(draft.messageSerial);
    if (!type) throw new ServiceError('invalidParameter', 'An annotation needs a type');
    if (!Object.values(AnnotationAction).includes(action)) {
      throw new ServiceError('badRequest', `Unknown annotation action ${action}`);
    }
    if (stored.annotations.length + drafts.length > limits.annotationsPerMessage) {
      throw new ServiceError('limitReached', `A message has at most ${limits.annotationsPerMessage} annotations`);
    }
    const serials = { serial: itemSerial(channelSerial, index), messageSerial: stored.latest.serial };
    const annotation: Annotation = { ...stamp(channel, draft, origin, index), ...serials, action, type, name, count };
    return { stored, annotation, summarised: checkSummarisable(annotation) };
  });

  const ids = drafts.map(({ id }) => id);
  return channel.once('annotation', ids, (id = origin.id) => {
    const items = entries.map(({ annotation }) => annotation);
    channel.broadcast({ kind: 'annotation', serial: channelSerial, connectionId: origin.connectionId, items });
    for (const { stored, annotation, summarised } of entries) {
      channel.messages.addAnnotation(stored, annotation);
      if (!summarised) continue;
      stored.latest = { ...stored.latest, summary: summarise(stored.annotations) };
      const summary = { ...stored.latest, id: `${randomId(9)}:0`, action: MessageAction.MESSAGE_SUMMARY };
      channel.broadcast({ kind: 'message', serial: channel.app.serials.next(), items: [summary] });
    }
    return { id, serials: items.map(({ serial }) => serial) };
  });
}
