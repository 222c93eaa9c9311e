type Params = Record<string, string | undefined>;

/** The page's whole state. It lives in the URL's fragment, which works from disk and on any static host. */
export function currentParams(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export function href(view: string, params: Params = {}): string {
  const given = Object.entries({ view, ...params }).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `#${new URLSearchParams(given).toString().replaceAll('%2F', '/')}`;
}

/** Changes one parameter without a new entry in the history. */
export function setParam(name: string, value: string): void {
  const { view = 'overview', ...params } = Object.fromEntries(currentParams());
  history.replaceState(history.state, '', href(view, { ...params, [name]: value }));
}
