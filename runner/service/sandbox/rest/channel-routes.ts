import { channelFor, permits } from '../channels/access.js';
import { publishAnnotations } from '../channels/annotations.js';
import { editMessage } from '../channels/edits.js';
import { plainChannelName } from '../channels/names.js';
import { memberKey } from '../channels/presence.js';
import { since } from '../wire/dialect.js';
import { type Draft, type Item, parseDrafts, type PresenceMessage } from '../wire/items.js';
import { renderItem, renderMessage } from '../wire/render.js';
import { asList } from '../wire/validate.js';
import { choice, matching, page, timeRange } from './pagination.js';
import { type Call, created, originOf, type Reply, type Routes } from './route.js';

export const channelRoutes: Routes = {
  'GET /channels'(call) {
    const { principal, query } = call;
    principal.capability.require('channel-metadata', '*');
    const by = choice(query, 'by', ['id', 'value'], 'value');
    const channels = [...principal.key.app.channels.values()].filter(
      ({ name, active }) =>
        active && name.startsWith(query.get('prefix') ?? '') && permits(principal, 'channel-metadata', name),
    );
    return page(call, channels, {
      key: ({ name }) => name,
      render: (channel) => (by === 'id' ? channel.name : channel.details()),
    });
  },
  'GET /channels/:channel'({ principal }, name) {
    const channel = channelFor(principal, name, 'channel-metadata');
    channel.activate();
    return { body: channel.details() };
  },

  'POST /channels/:channel/messages': (call, name) =>
    created(publish(call, name, parseDrafts(asList(call.body), 'messages'))),
  'GET /channels/:channel/messages': messageHistory,
  'GET /channels/:channel/history': messageHistory,

  'GET /channels/:channel/messages/:serial'({ principal, dialect }, name, serial) {
    return { body: renderMessage(channelFor(principal, name, 'history').messages.mutable(serial).latest, dialect) };
  },
  'PATCH /channels/:channel/messages/:serial'(call, name, serial) {
    const [draft] = parseDrafts([call.body], 'message');
    return { body: { versionSerial: editMessage(name, { ...draft, serial }, originOf(call)).serials[0] } };
  },
  'GET /channels/:channel/messages/:serial/versions'(call, name, serial) {
    const { versions } = channelFor(call.principal, name, 'history').messages.mutable(serial);
    return page(call, versions, {
      key: ({ version }) => version.serial,
      render: (item) => renderMessage(item, call.dialect),
    });
  },

  'POST /channels/:channel/messages/:serial/annotations'(call, name, messageSerial) {
    const channel = channelFor(call.principal, name, 'annotation-publish');
    const drafts = parseDrafts(asList(call.body), 'annotations').map((draft) => ({ ...draft, messageSerial }));
    const { id, serials } = publishAnnotations(channel, drafts, originOf(call));
    return created({ channel: name, messageId: id, serials });
  },
  'GET /channels/:channel/messages/:serial/annotations'(call, name, serial) {
    const { annotations } = channelFor(call.principal, name, 'history', 'annotation-subscribe').messages.mutable(
      serial,
    );
    return page(call, annotations, { key: (item) => item.serial, render: (item) => renderItem(item, call.dialect) });
  },

  'GET /channels/:channel/presence'(call, name) {
    const wanted = matching<PresenceMessage>(call.query, {
      clientId: ({ clientId }) => clientId,
      connectionId: ({ connectionId }) => connectionId,
    });
    const members = channelFor(call.principal, plainChannelName(name), 'subscribe').presence.members().filter(wanted);
    return page(call, members, { key: memberKey, render: (member) => renderItem(member, call.dialect) });
  },
  'GET /channels/:channel/presence/history'(call, name) {
    const events = channelFor(call.principal, name, 'history').presence.history.values();
    return history(call, events, (message) => renderItem(message, call.dialect));
  },
};

export function publish(call: Call, name: string, drafts: Draft[]): object {
  const { id, serials } = channelFor(call.principal, name, 'publish').messages.publish(drafts, originOf(call));
  return { channel: name, messageId: id, serials: call.dialect.version >= since.publishResults ? serials : undefined };
}

function messageHistory(call: Call, name: string): Reply {
  const stored = channelFor(call.principal, name, 'history').messages.history.values();
  const entries = stored.map(({ latest }) => ({ serial: latest.serial, message: latest }));
  return history(call, entries, (message) => renderMessage(message, call.dialect));
}

export function history<T extends Item>(
  call: Call,
  entries: { serial: string; message: T }[],
  render: (message: T) => object,
): Reply {
  const { start, end } = timeRange(call.query);
  // RTL10b. The ";" sorts after the ":" before an item's index, so the publish at the attach point is included.
  const attachPoint = call.query.get('fromSerial') ?? call.query.get('from_serial');
  const selected = entries.filter(
    ({ serial, message: { timestamp } }) =>
      timestamp >= start && timestamp <= end && (!attachPoint || serial < `${attachPoint};`),
  );
  return page(call, selected, {
    key: ({ serial }) => serial,
    render: ({ message }) => render(message),
    direction: 'backwards',
  });
}
