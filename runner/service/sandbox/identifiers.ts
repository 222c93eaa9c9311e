import { randomBytes } from 'node:crypto';

export const SITE_CODE = 'local';

export function randomId(bytes: number): string {
  return randomBytes(bytes).toString('base64url');
}

/** Issues serials whose order as text is their order in time. */
export class SerialClock {
  private readonly series = SITE_CODE + randomBytes(4).toString('hex');
  private time = 0;
  private counter = 0;

  next(): string {
    const now = Date.now();
    if (now > this.time) [this.time, this.counter] = [now, 0];
    else if (++this.counter > 999) [this.time, this.counter] = [this.time + 1, 0];
    return `${pad(this.time, 14)}-${pad(this.counter, 3)}@${this.series}`;
  }

  issued(serial: string): boolean {
    return /^\d{14}-\d{3}@(\w+)$/.exec(serial)?.[1] === this.series;
  }
}

/** The serial of one item among those published together. */
export function itemSerial(channelSerial: string, index: number): string {
  return `${channelSerial}:${pad(index, 3)}`;
}

function pad(value: number, width: number): string {
  return String(value).padStart(width, '0');
}
