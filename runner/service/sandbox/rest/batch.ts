import { errorInfo, ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { since } from '../wire/dialect.js';
import type { Call, Reply } from './route.js';

export interface BatchResult {
  successCount: number;
  failureCount: number;
  results: object[];
}

/** Tries each name in turn. A failure becomes a result that has the name under `label`. */
export function runBatch(label: string, names: string[], attempt: (name: string) => object): BatchResult {
  if (names.length < 1 || names.length > limits.batchSize) {
    throw new ServiceError('badRequest', `A batch needs 1 to ${limits.batchSize} ${label}s`);
  }
  let failureCount = 0;
  const results = names.map((name) => {
    try {
      return { [label]: name, ...attempt(name) };
    } catch (error) {
      failureCount++;
      return { [label]: name, error: errorInfo(error) };
    }
  });
  return { successCount: names.length - failureCount, failureCount, results };
}

/** Before protocol version 3 the results are one flat list, and any failure fails the request. */
export function batchReply({ dialect }: Call, outcome: BatchResult | BatchResult[], status: number): Reply {
  if (dialect.version >= since.batchEnvelope) return { status, body: outcome };
  const batches = [outcome].flat();
  const batchResponse = batches.flatMap(({ results }) => results);
  if (batches.every(({ failureCount }) => failureCount === 0)) return { status, body: batchResponse };
  const error = new ServiceError('batchFailed', 'The batch response includes errors').info;
  return { status: error.statusCode, body: { error, batchResponse } };
}
