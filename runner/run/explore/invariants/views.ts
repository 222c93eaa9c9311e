import type { Cue } from '../model/cue.js';
import type { Scene } from '../model/scene.js';
import type { Subject, View } from '../terms/index.js';

/** Each subject of this kind in this moment. A `call` is one that is open or was just sent; `any call` is each that was made. */
export function viewsOf(subject: Subject | 'any call', scene: Scene, cue: Cue): View[] {
  const { connection, channels, ledger, stage } = scene;
  // Every view has every member, which keeps the terms that read them fast.
  const view = ({ channel, call, emitter, change, attempt, submission, request }: Partial<View>): View =>
    ({ scene, cue, channel, call, emitter, change, attempt, submission, request }) as View;
  switch (subject) {
    case 'client':
      return [view({})];
    case 'attempt':
      return stage.seen.attempts.map((attempt) => view({ attempt }));
    case 'connection event':
      return connection.events.map((change) => view({ emitter: connection, change }));
    case 'channel':
      return channels.map((channel) => view({ channel }));
    case 'channel event':
      return channels.flatMap((channel) => channel.events.map((change) => view({ channel, emitter: channel, change })));
    case 'call':
    case 'any call':
      return ledger.calls
        .filter(({ over, timesSent }) => subject === 'any call' || !over || timesSent > 0)
        .map((call) =>
          view({ call, channel: channels.find(({ variable }) => variable === call.channel) ?? channels[0] }),
        );
    case 'submission':
      return ledger.submissions.map((submission) =>
        view({ submission, channel: channels.find(({ name }) => name === submission.message.channel) ?? channels[0] }),
      );
    case 'request':
      return stage.seen.requests.map((request) => view({ request }));
  }
}
