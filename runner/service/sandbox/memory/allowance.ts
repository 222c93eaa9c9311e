import { ServiceError } from '../errors.js';
import { MiB } from '../limits.js';

/** Memory for what cannot be dropped unasked, such as presence members and objects. When it is full, more is refused. */
export class Allowance {
  private held = 0;
  private closed = false;

  constructor(
    private readonly capacity: number,
    private readonly parent?: Allowance,
  ) {}

  /** A part of this allowance that can be given back as a whole. */
  part(): Allowance {
    return new Allowance(Infinity, this);
  }

  /** Throws if there is no room for that many more bytes. */
  check(bytes: number): void {
    this.parent?.check(bytes);
    if (bytes <= 0 || this.held + bytes <= this.capacity) return;
    throw new ServiceError(
      'limitReached',
      `The sandbox's memory cap is reached: apps, channels, connections, presence members, objects, push records and ` +
        `stats fill their ${Math.round(this.capacity / MiB)} MiB. Delete the apps that you have used, or raise --max-memory`,
    );
  }

  take(bytes: number): void {
    this.check(bytes);
    this.adjust(bytes);
  }

  adjust(bytes: number): void {
    if (this.closed) return;
    this.held += bytes;
    this.parent?.adjust(bytes);
  }

  close(): void {
    this.adjust(-this.held);
    this.closed = true;
  }
}
