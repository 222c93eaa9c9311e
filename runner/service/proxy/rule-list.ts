import { ControlError } from './control-error.js';
import { limits } from './limits.js';
import type { Action, Match, Rule } from './requests.js';

/** What a rule is matched against. A frame that cannot be decoded has no `action`. */
export type Traffic =
  | { type: 'ws_connect'; query: URLSearchParams }
  | { type: 'ws_frame_to_server' | 'ws_frame_to_client'; action?: number; channel?: string }
  | { type: 'http_request'; method: string; path: string };

export interface Firing {
  action: Action;
  /** What the log shows as `ruleMatched`. */
  label: string | null;
}

type Entry = Rule & { seen: number; fired: number };

/** A session's rules, in order, with how often each has matched and fired. */
export class RuleList {
  private entries: Entry[] = [];

  get length(): number {
    return this.entries.length;
  }

  add(rules: Rule[], position: 'append' | 'prepend'): void {
    if (this.length + rules.length > limits.rulesPerSession) {
      throw new ControlError(400, `a session holds at most ${limits.rulesPerSession} rules`);
    }
    const added = rules.map((rule) => ({ ...rule, seen: 0, fired: 0 }));
    this.entries = position === 'append' ? [...this.entries, ...added] : [...added, ...this.entries];
  }

  /** Fires the first rule that matches. Later rules do not count the traffic that it takes. */
  take(traffic: Traffic): Firing {
    for (const [index, entry] of this.entries.entries()) {
      if (!matches(entry.match, traffic)) continue;
      entry.seen += 1;
      if (!entry.match.count || entry.match.count === entry.seen) return this.fire(entry, `rule-${index}`);
    }
    return { action: { type: 'passthrough' }, label: null };
  }

  /** The timed rules, for a new connection to arm. `fire` gives nothing if another connection used the rule up. */
  timed(): { delayMs: number; fire(): Firing | undefined }[] {
    return this.entries.flatMap((entry) => {
      if (entry.match.type !== 'delay_after_ws_connect') return [];
      const fire = (): Firing | undefined =>
        this.entries.includes(entry) ? this.fire(entry, 'temporal-trigger') : undefined;
      return [{ delayMs: entry.match.delayMs, fire }];
    });
  }

  private fire(entry: Entry, fallbackLabel: string): Firing {
    entry.fired += 1;
    if (entry.fired === entry.times) this.entries = this.entries.filter((other) => other !== entry);
    return { action: entry.action, label: entry.comment || fallbackLabel };
  }
}

function matches(match: Match, traffic: Traffic): boolean {
  switch (traffic.type) {
    case 'ws_connect':
      return (
        match.type === traffic.type &&
        Object.entries(match.queryContains ?? {}).every(([name, value]) =>
          value === '*' ? traffic.query.has(name) : traffic.query.get(name) === value,
        )
      );
    case 'ws_frame_to_server':
    case 'ws_frame_to_client':
      return (
        match.type === traffic.type &&
        (match.action === undefined || traffic.action === undefined || match.action === traffic.action) &&
        (!match.channel || match.channel === traffic.channel)
      );
    case 'http_request':
      return (
        match.type === traffic.type &&
        (!match.method || match.method.toUpperCase() === traffic.method) &&
        traffic.path.includes(match.pathContains ?? '')
      );
  }
}
