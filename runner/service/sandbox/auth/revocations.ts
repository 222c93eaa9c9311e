import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import type { Allowance } from '../memory/allowance.js';
import { weight } from '../memory/measure.js';
import type { Key, Principal } from './principal.js';

type Matcher = (principal: Principal, value: string) => boolean;

const matchers = new Map<string, Matcher>([
  ['clientId', ({ token }, value) => token?.clientId === value],
  ['revocationKey', ({ token }, value) => token?.revocationKey === value],
  ['channel', ({ capability }, value) => capability.names(value)],
]);

export interface RevocationTimes {
  issuedBefore: number;
  appliesAt: number;
}

export class Revocations {
  private entries: (RevocationTimes & { key: Key; size: number; matches(principal: Principal): boolean })[] = [];

  constructor(private readonly allowance: Allowance) {}

  add(key: Key, target: string, times: RevocationTimes): void {
    const [, type = '', value = ''] = /^([^:]+):(.+)$/s.exec(target) ?? [];
    const matcher = matchers.get(type);
    if (!matcher) {
      const types = [...matchers.keys()].join(', ');
      throw new ServiceError('badRequest', `The target "${target}" must be TYPE:VALUE, with one of the types ${types}`);
    }
    const oldest = Date.now() - limits.tokenTtl;
    const spent = ({ issuedBefore }: RevocationTimes): boolean => issuedBefore < oldest;
    for (const { size } of this.entries.filter(spent)) this.allowance.adjust(-size);
    this.entries = this.entries.filter((entry) => !spent(entry));
    if (this.entries.length >= limits.retainedItems) {
      throw new ServiceError('limitReached', `An app holds at most ${limits.retainedItems} revocations`);
    }
    const size = weight({ ...times, target });
    this.allowance.take(size);
    this.entries.push({ ...times, key, size, matches: (principal) => matcher(principal, value) });
  }

  /** Infinity for a token that is not revoked. */
  appliesAt(principal: Principal): number {
    const issued = principal.token?.issued ?? Infinity;
    return this.entries
      .filter((entry) => entry.key === principal.key && issued < entry.issuedBefore && entry.matches(principal))
      .reduce((earliest, entry) => Math.min(earliest, entry.appliesAt), Infinity);
  }
}
