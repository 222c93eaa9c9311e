import { z } from 'zod';
import { channelFor } from '../channels/access.js';
import { plainChannelName } from '../channels/names.js';
import { limits } from '../limits.js';
import { parseDrafts } from '../wire/items.js';
import { renderItem } from '../wire/render.js';
import { asList, validate } from '../wire/validate.js';
import { batchReply, runBatch } from './batch.js';
import { publish } from './channel-routes.js';
import type { Routes } from './route.js';

const publishSpecs = z
  .array(
    z.object({
      channels: z.preprocess(asList, z.array(z.string()).min(1).max(limits.batchSize)),
      messages: z.unknown(),
    }),
  )
  .min(1)
  .max(limits.batchSize);

export const batchRoutes: Routes = {
  'POST /messages'(call) {
    const specs = validate(publishSpecs, asList(call.body), 'batch').map(({ channels, messages }) => ({
      channels,
      drafts: parseDrafts(asList(messages), 'messages'),
    }));
    const batches = specs.map(({ channels, drafts }) =>
      runBatch('channel', channels, (name) => publish(call, name, drafts)),
    );
    // RSC22b: the answer is a list even for a single spec.
    return batchReply(call, batches, 201);
  },
  'GET /presence'(call) {
    const names = call.query.get('channels')?.split(call.query.get('separator') || ',') ?? [];
    const batch = runBatch('channel', names, (name) => {
      const members = channelFor(call.principal, plainChannelName(name), 'subscribe').presence.members();
      return { presence: members.map((member) => renderItem(member, call.dialect)) };
    });
    return batchReply(call, batch, 200);
  },
};
