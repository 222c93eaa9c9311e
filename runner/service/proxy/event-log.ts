import { limits } from './limits.js';
import type { Happening } from '../../network/index.js';

/** A session's events, each kept as the JSON that the control API sends. */
export class EventLog {
  private readonly events: string[] = [];
  private bytes = 0;
  private lastMicros = 0;

  /** True once an event has been left out. */
  get truncated(): boolean {
    return this.bytes > limits.logBytes;
  }

  add(happening: Happening, ruleMatched: string | null = null): void {
    if (this.truncated) return;
    const event = JSON.stringify({ timestamp: this.timestamp(), ...happening, ruleMatched });
    this.bytes += Buffer.byteLength(event) + 1;
    if (!this.truncated) this.events.push(event);
  }

  /** `{events}` as JSON text. */
  serialize(): string {
    return `{"events":[${this.events.join(',')}]${this.truncated ? ',"truncated":true' : ''}}`;
  }

  /** Specs order events by comparing timestamps, so each is later than the last and all have one width. */
  private timestamp(): string {
    this.lastMicros = Math.max(Date.now() * 1000, this.lastMicros + 1);
    const micros = String(this.lastMicros % 1000).padStart(3, '0');
    return new Date(Math.floor(this.lastMicros / 1000)).toISOString().replace('Z', `${micros}Z`);
  }
}
