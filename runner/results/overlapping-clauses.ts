/** RTL4 holds itself, RTL4a and RTL4a1, and not RTL40. RTL holds them all. */
export function holdsClause(outer: string, inner: string): boolean {
  return inner.startsWith(outer) && !/^(\d\d|[a-z]{2}|[A-Z]{2})$/.test(inner.slice(outer.length - 1, outer.length + 1));
}

/** Whether a clause of one list is a clause of the other, or above or below one. */
export function clausesOverlap(some: string[], others: string[]): boolean {
  return some.some((one) => others.some((other) => holdsClause(one, other) || holdsClause(other, one)));
}
