/** How often a request may come in a row, beyond what the test's own calls explain. */
const limits = [
  { withinMs: 0, most: 40 },
  { withinMs: 20_000, most: 200 },
];
/** A call may be made again with a new token. */
const requestsPerCall = 2;

/** Tells when an SDK is in a loop, which no service should have to bear. */
export class Repeats {
  private request = '';
  private explained = 0;
  private readonly windows = limits.map((limit) => ({ ...limit, since: 0, count: 0 }));

  /** The test called the SDK. */
  allowForCall(): void {
    this.explained += requestsPerCall;
  }

  /** Counts a request. */
  isEndless(request: string, now: number): boolean {
    for (const window of this.windows) {
      if (request !== this.request || now - window.since > window.withinMs) [window.since, window.count] = [now, 0];
      window.count++;
    }
    this.request = request;
    return this.windows.some(({ count, most }) => count > most + this.explained);
  }
}
