/** A stand-in was asked for something that the real thing has and it has not. */
export class StandInGap extends Error {
  override readonly name = 'StandInGap';
}

/** Keeps the first gap of a test. The SDK may catch the exception, so the session raises it again as its own. */
export class Gaps {
  private first: StandInGap | undefined;

  found(standIn: string, feature: string): never {
    const gap = new StandInGap(`ably-js uses ${feature}, which the stand-in for ${standIn} does not have`);
    this.first ??= gap;
    throw gap;
  }

  /** Makes any use of these members of `target` a gap. */
  mark<Target extends object>(target: Target, standIn: string, members: string): Target {
    for (const member of members.split(' ')) {
      const use = (): never => this.found(standIn, member);
      Object.defineProperty(target, member, { get: use, set: use, configurable: true });
    }
    return target;
  }

  /** Makes any option other than the `known` ones a gap. */
  only(options: object | undefined, standIn: string, known: string): void {
    const other = Object.entries(options ?? {}).find(
      ([name, value]) => value !== undefined && !known.split(' ').includes(name),
    );
    if (other) this.found(standIn, `the option ${other[0]}`);
  }

  raise(): void {
    const gap = this.first;
    this.first = undefined;
    if (gap) throw gap;
  }
}
