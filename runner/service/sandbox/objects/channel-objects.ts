import { authorOf } from '../auth/principal.js';
import type { ChannelContext } from '../channels/context.js';
import type { Origin, PublishResult } from '../channels/events.js';
import { ServiceError } from '../errors.js';
import { itemSerial, randomId } from '../identifiers.js';
import { limits } from '../limits.js';
import { footprint, weight } from '../memory/measure.js';
import { checkPublishSize } from '../wire/items.js';
import { applied, emptyObject, entriesOf, ROOT } from './live-object.js';
import { operationSize } from './parse.js';
import type { LiveObject, Lookup, ObjectMessage, OperationRequest } from './types.js';

type Transaction = (apply: (request: OperationRequest) => void, lookup: Lookup) => void;

export class ChannelObjects {
  private readonly pool = new Map([[ROOT, emptyObject(ROOT, 'map')]]);
  private orphanedSince = new Map<string, number>();
  private changed = false;
  private bytes = footprint(this.pool.get(ROOT));

  constructor(private readonly channel: ChannelContext) {}

  readonly lookup: Lookup = (id) => this.pool.get(id);

  get empty(): boolean {
    return this.pool.size === 1 && this.pool.get(ROOT)?.serial === undefined;
  }

  all(): LiveObject[] {
    return [...this.pool.values()];
  }

  /** Publishes all the operations that `transaction` applies, or none. Its `lookup` sees those applied so far. */
  publish(origin: Origin | undefined, transaction: Transaction): PublishResult & { objectIds: string[] } {
    const { id = randomId(9), connectionId, principal } = origin ?? {};
    const channelSerial = this.channel.app.serials.next();
    const draft = new Map<string, LiveObject>();
    const lookup: Lookup = (objectId) => draft.get(objectId) ?? this.pool.get(objectId);
    const items: ObjectMessage[] = [];
    let size = 0;
    transaction((request) => {
      checkPublishSize(items.length + 1, (size += operationSize(request)));
      const clientId = principal && authorOf(principal, request.clientId);
      const serial = itemSerial(channelSerial, items.length);
      const message = {
        ...request,
        id: `${id}:${items.length}`,
        serial,
        timestamp: Date.now(),
        clientId,
        connectionId,
      };
      draft.set(request.operation.objectId, applied(lookup, message));
      items.push(message);
    }, lookup);

    this.commit([...draft.values()]);
    this.channel.broadcast({ kind: 'object', serial: channelSerial, connectionId, items });
    return { id, serials: items.map(({ serial }) => serial), objectIds: [...draft.keys()] };
  }

  /** Tombstones the objects that the root has not reached for a while, and forgets old tombstones. */
  collectGarbage(): void {
    if (this.changed) this.findOrphans();
    const { orphanedObject, objectsGcGracePeriod } = this.channel.app.timings;
    for (const [objectId, since] of this.orphanedSince) {
      const object = this.pool.get(objectId) as LiveObject;
      if (object.deletedAt === undefined) {
        if (Date.now() - since < orphanedObject) continue;
        this.publish(undefined, (apply) => apply({ operation: { action: 'OBJECT_DELETE', objectId } }));
      } else if (Date.now() - object.deletedAt >= objectsGcGracePeriod) {
        this.bytes -= footprint(object);
        this.channel.app.memory.state.adjust(-weight(object));
        this.pool.delete(objectId);
        this.orphanedSince.delete(objectId);
      }
    }
  }

  private commit(objects: LiveObject[]): void {
    const growth = objects.reduce((sum, object) => sum + footprint(object) - footprint(this.pool.get(object.id)), 0);
    const count = this.pool.size + objects.filter(({ id }) => !this.pool.has(id)).length;
    const deleting = objects.every(({ deletedAt }) => deletedAt !== undefined);
    if (!deleting && (count > limits.objectsPerChannel || this.bytes + growth > limits.objectBytesPerChannel)) {
      const most = `${limits.objectsPerChannel} objects and ${limits.objectBytesPerChannel} bytes of them`;
      throw new ServiceError('objectLimit', `A channel holds at most ${most}`);
    }
    const { state } = this.channel.app.memory;
    const heavier = objects.reduce((sum, object) => sum + weight(object) - weight(this.pool.get(object.id)), 0);
    if (!deleting) state.check(heavier);
    state.adjust(heavier);
    for (const object of objects) this.pool.set(object.id, object);
    this.bytes += growth;
    this.changed = true;
  }

  private findOrphans(): void {
    this.changed = false;
    const reached = new Set([ROOT]);
    for (const id of reached) {
      for (const { objectId } of entriesOf(this.pool.get(id) as LiveObject).values()) {
        const child = this.pool.get(objectId ?? '');
        if (child && child.deletedAt === undefined) reached.add(child.id);
      }
    }
    const orphans = [...this.pool.keys()].filter((id) => !reached.has(id));
    this.orphanedSince = new Map(orphans.map((id) => [id, this.orphanedSince.get(id) ?? Date.now()]));
  }
}
