import type { Change } from '../../results/index.js';
import type { Datum, Fields, Handle, Inbound, Lack, Member, Outcome, Sdk, Session } from '../../sdk/index.js';
import { apiType } from '../../spec/index.js';

/** What happened between one execution of a test and its SDK. */
export class Usage {
  /** The changes that were made. */
  readonly made = new Set<Change>();
  /** The changes that had their occasion, and that the SDK did without. */
  readonly spared = new Set<Change>();
  /** The clients that a change connected, and that the test has not. */
  readonly connectedEarly = new Set<Handle>();
  /** What the SDK lacked, by the adapter's words for it. */
  readonly lacks = new Map<string, Lack>();
}

/** The SDK with some changes made on the way to it, and all that it lacks noted. */
export function adaptedSdk(sdk: Sdk, changes: Change[], usage: Usage): Sdk {
  const reads = changes.filter((change) => change.kind === 'read');
  const keyOf = ({ type, member }: { type: string; member: string }): string => `${type}.${member}`;
  const substitutes = Object.fromEntries(reads.map((read) => [keyOf(read), read.path]));
  const substituted = (key: string): void => {
    for (const read of reads) if (keyOf(read) === key) usage.made.add(read);
  };
  return overlay(sdk, {
    open(host, options) {
      const session =
        reads.length > 0
          ? sdk.open(overlay(host, { substituted }), { ...options, substitutes })
          : sdk.open(host, options);
      return adaptedSession(session, changes, usage);
    },
  });
}

function adaptedSession(session: Session, changes: Change[], usage: Usage): Session {
  /** By the id of each object, the realtime client that it came from. */
  const clients = new Map<number, Handle>();
  const connected = new Set<Handle>();

  function noted(outcome: Outcome, from?: Handle | null, asked?: Lack): Outcome {
    if (outcome.kind === 'missing') {
      const lack = outcome.lack ?? asked;
      // An error without its fields is the doing of the call that gave it.
      if (lack && lack.type !== 'ErrorInfo') usage.lacks.set(outcome.reason, lack);
    }
    if (outcome.kind === 'value' && isHandle(outcome.value) && !clients.has(outcome.value.id)) {
      const client = outcome.value.types.includes('RealtimeClient') ? outcome.value : from && clients.get(from.id);
      if (client) clients.set(outcome.value.id, client);
    }
    return outcome;
  }

  /** The SDK is asked as the test asks first, so nothing that it has can be dropped. */
  function dropping(member: Member, given: Fields, ask: (args: Fields) => Outcome): Outcome {
    let [args, outcome] = [given, ask(given)];
    for (let dropped = true; dropped;) {
      dropped = false;
      for (const change of changes) {
        const fewer = change.kind === 'drop' && without(change, member, args);
        if (!fewer) continue;
        if (outcome.kind !== 'missing') usage.spared.add(change);
        const again = outcome.kind === 'missing' && ask(fewer);
        if (!again || (again.kind === 'missing' && outcome.kind === 'missing' && again.reason === outcome.reason))
          continue;
        usage.made.add(change);
        [args, outcome, dropped] = [fewer, again, true];
      }
    }
    return outcome;
  }

  function connectFirst({ target, name }: Member): void {
    const client = target && clients.get(target.id);
    if (!client) return;
    const change = changes.find((each) => each.kind === 'connect-first' && each.member === name);
    if (name === 'connect') usage.connectedEarly.delete(client);
    else if (!change || connected.has(client)) return;
    else {
      session.call({ target: client, type: 'RealtimeClient', name: 'connect' }, {});
      usage.made.add(change);
      usage.connectedEarly.add(client);
    }
    connected.add(client);
  }

  function changed(event: Inbound): Inbound {
    const change = 'fault' in event && event.fault === 'refused' && changes.find(({ kind }) => kind === 'dns-error');
    if (!change || ('status' in event && event.status !== undefined)) return event;
    usage.made.add(change);
    return { ...event, fault: 'dns' };
  }

  return overlay(session, {
    construct: (type, fields, loan) =>
      noted(dropping({ target: null, type, name: '' }, fields, (args) => session.construct(type, args, loan))),
    call(member, given, loan) {
      connectFirst(member);
      return noted(
        dropping(member, given, (args) => session.call(member, args, loan)),
        member.target,
      );
    },
    get(member) {
      const outcome = session.get(member);
      const read = changes.find(
        (each) => each.kind === 'read' && each.member === member.name && isKin(each.type, member.type),
      );
      if (read && outcome.kind === 'value' && !usage.made.has(read)) usage.spared.add(read);
      return noted(outcome, member.target, { type: member.type, member: member.name });
    },
    set: (member, value) => noted(session.set(member, value)),
    deliver: (event) => session.deliver(changed(event)),
  });
}

/** The arguments less what a change drops, or undefined if they do not hold it. Plain JSON data is never touched. */
function without(change: Extract<Change, { kind: 'drop' }>, { type, name }: Member, args: Fields): Fields | undefined {
  let found = false;
  const omit = (fields: Fields, unwanted: string | false): Fields => {
    const kept = Object.entries(fields).filter(([key]) => key !== unwanted);
    found ||= kept.length < Object.keys(fields).length;
    return {
      ...(change.olderHosts && unwanted && olderHostOptions(fields[unwanted])),
      ...Object.fromEntries(kept.map(([key, value]) => [key, change.parameter ? value : inside(value)])),
    };
  };
  const inside = (value: Datum): Datum => {
    if (Array.isArray(value)) return value.map(inside);
    if (!isKind(value) || value.kind !== 'record' || value.type === undefined) return value;
    return { ...value, fields: omit(value.fields, isKin(value.type, change.type) && change.member) };
  };
  const meant = change.parameter ? name === change.member : name === '';
  const fewer = omit(args, meant && isKin(type, change.type) && (change.parameter ?? change.member));
  return found ? fewer : undefined;
}

/** The deprecated options that lead where an endpoint does (REC1). */
function olderHostOptions(endpoint: Datum | undefined): Fields {
  if (typeof endpoint !== 'string') return {};
  if (/\.|::|^localhost$/.test(endpoint)) return { restHost: endpoint, realtimeHost: endpoint };
  return { environment: endpoint.replace(/^nonprod:/, '') };
}

function isKin(one: string, other: string): boolean {
  const [first, second] = [apiType(one), apiType(other)];
  return Boolean(first && second && (first.lineage.includes(second.name) || second.lineage.includes(first.name)));
}

function isKind(value: Datum): value is Extract<Datum, { kind: string }> {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function isHandle(value: Datum): value is Handle {
  return isKind(value) && value.kind === 'handle';
}

/** `target` with some members replaced. The others still run on `target` itself, whose private fields they need. */
function overlay<Target extends object>(target: Target, replaced: Partial<Target>): Target {
  const members = new Map<PropertyKey, unknown>(Object.entries(replaced));
  return new Proxy(target, {
    get(_, key) {
      if (members.has(key)) return members.get(key);
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' ? members.set(key, value.bind(target)).get(key) : value;
    },
  });
}
