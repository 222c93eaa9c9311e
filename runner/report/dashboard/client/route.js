/** @typedef {Record<string, string | undefined>} Params */

/** The page's whole state. It lives in the URL's fragment, which works from disk and on any static host. */
export function currentParams() {
  return new URLSearchParams(location.hash.slice(1));
}

/**
 * @param {string} view
 * @param {Params} params
 */
export function href(view, params = {}) {
  const given = Object.entries({ view, ...params }).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `#${new URLSearchParams(given).toString().replaceAll('%2F', '/')}`;
}

/**
 * Changes one parameter without a new entry in the history.
 * @param {string} name
 * @param {string} value
 */
export function setParam(name, value) {
  const { view = 'overview', ...params } = Object.fromEntries(currentParams());
  history.replaceState(history.state, '', href(view, { ...params, [name]: value }));
}
