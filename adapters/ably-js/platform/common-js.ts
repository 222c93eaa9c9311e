const exportList = /^export \{([^}]*)\};?$/m;

/** How esbuild opens the module of a library that it has copied into a bundle, as in ably-js 2.0. */
const inlined =
  /^\s*"(?:\S*\/)?node_modules\/(got(?=\/dist\/source\/index)|ws(?=\/lib\/websocket\.))\S+"\(\w+, (\w+)\) \{/gm;

/**
 * A bundle's text as the body of a function, with every line in its place. Only the packaging changes: an ES module's
 * list of exports, and a copy of got or ws, which gives way to its stand-in.
 */
export function asCommonJs(text: string): string {
  const linked = text.includes('node_modules/got/')
    ? text.replace(inlined, '$& return void ($2.exports = require("$1"));')
    : text;
  if (!exportList.test(linked)) return linked;
  const assign = (_: string, list: string): string =>
    `module.exports = {${list.replace(/(\S+) as (\w+)/g, '$2: $1')}};`;
  return `"use strict";${linked.replace(exportList, assign)}`;
}
