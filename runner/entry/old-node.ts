// Every Node that has ES modules must be able to load this file: no imports, and no recent syntax.
const leastMajor = 20;

/** What to tell someone whose Node is too old for `engines` in package.json. */
export const oldNode: string | undefined =
  parseInt(process.versions.node) < leastMajor
    ? `uts needs Node.js ${leastMajor} or later, and this is ${process.versions.node}. Install one from https://nodejs.org/.`
    : undefined;
