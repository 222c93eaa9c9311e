import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const importLine = /^import (\{[^}]*\}) from '(\.[^']+)';$/gm;
const exportKeyword = /^export (?=(?:function|const) (\w+))/gm;

/**
 * Joins the page's ES modules into one script, since a page opened from disk cannot load modules.
 * The modules may use only `import { a } from './b.js'`, `export function` and `export const`, and no cycles.
 */
export function linkModules(folder: string, entry: string): string {
  const linked = new Map<string, string>();
  const link = (name: string, importers: string[]): void => {
    if (importers.includes(name)) throw new Error(`The dashboard's modules form a cycle: ${[...importers, name]}`);
    if (linked.has(name)) return;
    const exported: string[] = [];
    const body = readFileSync(join(folder, name), 'utf8')
      .replaceAll('\r\n', '\n')
      .replace(importLine, (_, names: string, path: string) => {
        const target = posix.join(posix.dirname(name), path);
        link(target, [...importers, name]);
        return `const ${names} = modules['${target}'];`;
      })
      .replace(exportKeyword, (_, declared: string) => (exported.push(declared), ''));
    if (/^(?:import|export)\b|<\/script|<!--/im.test(body)) throw new Error(`The dashboard cannot inline ${name}`);
    linked.set(name, `modules['${name}'] = (() => {\n${body}return { ${exported.join(', ')} };\n})();`);
  };
  link(entry, []);
  return `(() => {\n'use strict';\nconst modules = {};\n${[...linked.values()].join('\n')}\n})();`;
}
