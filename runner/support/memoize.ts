const mostKept = 5000;

/** Remembers a pure function's answers. It forgets them all when it has too many, as specs and SDKs choose the keys. */
export function memoize<Result>(compute: (key: string) => Result): (key: string) => Result {
  const known = new Map<string, Result>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined) {
      if (known.size >= mostKept) known.clear();
      known.set(key, (result = compute(key)));
    }
    return result;
  };
}
