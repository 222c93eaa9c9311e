import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';

/** What one instance of the SDK sees in place of the process's own globals and modules. */
export interface Surroundings {
  globals: Record<string, unknown>;
  modules: Record<string, unknown>;
}

/** The SDK's built files. Each is compiled once, and can be evaluated many times in different surroundings. */
export class Bundles {
  private readonly compiled = new Map<string, (...args: unknown[]) => void>();
  private readonly require: NodeJS.Require;

  constructor(private readonly folder: string) {
    this.require = createRequire(join(folder, 'ably-node.js'));
  }

  has(name: string): boolean {
    return this.compiled.has(name) || existsSync(join(this.folder, name));
  }

  instantiate(name: string, { globals, modules }: Surroundings): unknown {
    let run = this.compiled.get(name);
    if (!run) {
      const filename = join(this.folder, name);
      const parameters = ['module', 'exports', 'require', ...Object.keys(globals)];
      run = compileFunction(readFileSync(filename, 'utf8'), parameters, { filename }) as (...args: unknown[]) => void;
      this.compiled.set(name, run);
    }
    const module = { exports: {} };
    const require = (id: string): unknown => modules[id.replace(/^node:/, '')] ?? this.require(id);
    run.call(module.exports, module, module.exports, require, ...Object.values(globals));
    return module.exports;
  }
}
