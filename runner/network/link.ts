import type { Inbound } from '../sdk/index.js';

/** The way from a mock back to the SDK. */
export interface Link {
  /** Queues an event. It reaches the SDK later, as it would over a network. */
  deliver(event: Inbound): void;
  after(ms: number, job: () => void): void;
  now(): number;
  /** Adds a remark to the trace, where there is one. */
  note?(text: string): void;
}

/** The mock was asked for something that the state of its connections does not allow. */
export class MockError extends Error {
  override readonly name = 'MockError';
}
