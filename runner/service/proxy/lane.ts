import type { WebSocket } from 'ws';
import { limits } from './limits.js';

/** What a socket has received, handled one step at a time, so that a delay holds back all that follows. */
export class Lane {
  private tail = Promise.resolve();
  private queuedBytes = 0;

  constructor(
    private readonly source: WebSocket,
    private readonly onFault: () => void,
  ) {}

  push(bytes: number, step: () => Promise<unknown> | void): void {
    // An empty frame takes memory too.
    const cost = bytes + 256;
    this.queuedBytes += cost;
    if (this.queuedBytes > limits.queuedBytes) this.source.pause();
    this.tail = this.tail
      .then(step)
      .catch(this.onFault)
      .then(() => {
        this.queuedBytes -= cost;
        if (this.source.isPaused && this.queuedBytes <= limits.queuedBytes) this.source.resume();
      });
  }
}
