import { setTimeout as sleep } from 'node:timers/promises';

export type EncodedFrame = string | Uint8Array;

const weightOf = (frame: EncodedFrame): number => frame.length + 64;

/** All the frames that clients have yet to read. When they are too many, senders wait; none is discarded. */
export class Outboxes {
  readonly occupied = new Set<Outbox>();
  bytes = 0;
  private draining: Promise<void> | undefined;

  constructor(
    private readonly capacity: number,
    private readonly stalledAfter: number,
  ) {}

  get full(): boolean {
    return this.bytes > this.capacity;
  }

  /** Resolves when there may be room. Meanwhile, clients that have stopped reading are dropped. */
  drained(): Promise<void> {
    return (this.draining ??= this.drain().finally(() => (this.draining = undefined)));
  }

  private async drain(): Promise<void> {
    do {
      await sleep(5);
      for (const outbox of this.occupied) {
        if (this.full && Date.now() - outbox.waitingSince > this.stalledAfter) outbox.onStalled();
      }
    } while (this.full);
  }
}

/** One client's unread frames, in order. */
export class Outbox {
  private readonly frames: EncodedFrame[] = [];
  waitingSince = 0;

  /** @param onStalled Must empty the outbox. */
  constructor(
    private readonly all: Outboxes,
    readonly onStalled: () => void,
  ) {}

  get empty(): boolean {
    return this.frames.length === 0;
  }

  push(frame: EncodedFrame): void {
    if (this.empty) this.waitingSince = Date.now();
    this.frames.push(frame);
    this.all.occupied.add(this);
    this.all.bytes += weightOf(frame);
  }

  /** The oldest frames, up to the one that reaches `bytes`. */
  take(bytes: number): EncodedFrame[] {
    let [count, size] = [0, 0];
    while (count < this.frames.length && size < bytes) size += weightOf(this.frames[count++] as EncodedFrame);
    const taken = this.frames.splice(0, count);
    this.all.bytes -= size;
    this.waitingSince = Date.now();
    if (this.empty) this.all.occupied.delete(this);
    return taken;
  }
}
