import { notImplemented, ServiceError } from '../errors.js';
import { AnnotationAction } from '../wire/constants.js';
import type { Annotation } from '../wire/items.js';

interface Aggregation {
  needs: ('clientId' | 'name')[];
  /** Which of the standing annotations a new one, or a deletion, takes away. */
  removes(standing: Annotation[], next: Annotation, deleting: boolean): Annotation[];
  summarise(standing: Annotation[]): object;
}

const ofClient = (all: Annotation[], { clientId }: Annotation): Annotation[] =>
  all.filter((other) => other.clientId === clientId);
const ofClientAndName = (all: Annotation[], next: Annotation): Annotation[] =>
  ofClient(all, next).filter(({ name }) => name === next.name);
const sum = (all: Annotation[]): number => all.reduce((total, { count = 1 }) => total + count, 0);

function grouped(
  all: Annotation[],
  field: 'name' | 'clientId' | 'type',
  describe: (group: Annotation[]) => unknown,
): Record<string, unknown> {
  const groups = new Map<string, Annotation[]>();
  for (const annotation of all) {
    const key = annotation[field];
    if (key !== undefined && !groups.get(key)?.push(annotation)) groups.set(key, [annotation]);
  }
  return Object.fromEntries([...groups].map(([key, group]) => [key, describe(group)]));
}

function clientList(all: Annotation[]): object {
  return { total: all.length, clientIds: all.map(({ clientId }) => clientId), clipped: false };
}

function clientCounts(all: Annotation[]): object {
  const clientIds = grouped(all, 'clientId', sum);
  const totalUnidentified = sum(all.filter(({ clientId }) => clientId === undefined));
  return {
    total: sum(all),
    clientIds,
    totalUnidentified,
    totalClientIds: Object.keys(clientIds).length,
    clipped: false,
  };
}

/** TM7b, by the part of an annotation's type after the colon. */
const aggregations = new Map<string, Aggregation>(
  Object.entries({
    'total.v1': {
      needs: [],
      removes: (standing, _next, deleting) => (deleting ? standing.slice(-1) : []),
      summarise: (standing) => ({ total: standing.length }),
    },
    'flag.v1': { needs: ['clientId'], removes: ofClient, summarise: clientList },
    'distinct.v1': {
      needs: ['clientId', 'name'],
      removes: ofClientAndName,
      summarise: (standing) => grouped(standing, 'name', clientList),
    },
    'unique.v1': {
      needs: ['clientId', 'name'],
      removes: (standing, next, deleting) =>
        (deleting && next.name !== undefined ? ofClientAndName : ofClient)(standing, next),
      summarise: (standing) => grouped(standing, 'name', clientList),
    },
    'multiple.v1': {
      needs: ['name'],
      removes: (standing, next, deleting) => (deleting ? ofClientAndName(standing, next) : []),
      summarise: (standing) => grouped(standing, 'name', clientCounts),
    },
  } satisfies Record<string, Aggregation>),
);

/** A type without a colon has no summary. */
function aggregationOf(type: string): Aggregation | undefined {
  if (!type.includes(':')) return undefined;
  const method = type.slice(type.lastIndexOf(':') + 1);
  const aggregation = aggregations.get(method);
  if (!aggregation) throw notImplemented(`the annotation summary "${method}"`);
  return aggregation;
}

/** A client has one `unique` annotation at most, and need not name it to delete it. */
function withdrawsAny({ action, type }: Annotation): boolean {
  return action === AnnotationAction.ANNOTATION_DELETE && type.endsWith(':unique.v1');
}

/** Whether the annotation counts towards a summary. Throws if it should and cannot. */
export function checkSummarisable(annotation: Annotation): boolean {
  const aggregation = aggregationOf(annotation.type);
  const missing = aggregation?.needs.find(
    (field) => annotation[field] === undefined && !(field === 'name' && withdrawsAny(annotation)),
  );
  if (missing) {
    const kind = missing === 'clientId' ? 'unidentified' : 'invalidParameter';
    throw new ServiceError(kind, `An annotation of type "${annotation.type}" needs a ${missing}`);
  }
  return aggregation !== undefined;
}

export function summarise(annotations: Annotation[]): Record<string, unknown> {
  const summarised = annotations.filter(({ type }) => aggregationOf(type));
  return grouped(summarised, 'type', (group) => {
    const aggregation = aggregationOf((group[0] as Annotation).type) as Aggregation;
    const standing = new Set<Annotation>();
    for (const next of group) {
      const deleting = next.action === AnnotationAction.ANNOTATION_DELETE;
      for (const gone of aggregation.removes([...standing], next, deleting)) standing.delete(gone);
      if (!deleting) standing.add(next);
    }
    return aggregation.summarise([...standing]);
  });
}
