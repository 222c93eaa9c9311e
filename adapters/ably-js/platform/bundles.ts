import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import type { Js } from '../binding.js';
import { type Build, builds } from '../builds.js';
import type { Source } from '../declarations.js';
import type { Settings } from '../locate.js';
import { exportedFile, installed, requirer } from '../manifest.js';
import { packageNames } from '../names.js';
import { asCommonJs } from './common-js.js';
import type { Surroundings } from './surroundings.js';

interface Compiled extends Source {
  run(...args: unknown[]): void;
}

export interface Loaded {
  exports: Js;
  /** The file, and those of the SDK that it requires. */
  sources: Source[];
}

/** Libraries that draw on time or randomness, and so run in the SDK's surroundings as its own files do. */
const surrounded = [...packageNames, 'ulid'];

/** The SDK's built files. Each is compiled once, and can be evaluated many times in different surroundings. */
export class Bundles {
  readonly build: Build;
  private readonly compiled = new Map<string, Compiled>();

  constructor(readonly settings: Settings) {
    this.build = builds[settings.name];
  }

  /** Gives a function that evaluates a file of the build's folder, once, in these surroundings. */
  loader(around: Surroundings): (file: string) => Loaded {
    const modules = new Map<string, Loaded>();
    const load = (file: string): Loaded => {
      const known = modules.get(file);
      if (known) return known;
      const compiled = this.compile(file, Object.keys(around.globals));
      const module: Loaded = { exports: {}, sources: [compiled] };
      modules.set(file, module);
      const require = (id: string): unknown => {
        const standIn = around.modules[id.replace(/^node:/, '')];
        const own = standIn ? undefined : this.ownFile(id, requirer(id, file));
        if (!own) return standIn ?? createRequire(requirer(id, file))(id);
        const { exports, sources } = load(own);
        module.sources.push(...sources);
        return exports;
      };
      try {
        compiled.run.call(module.exports, module, module.exports, require, ...Object.values(around.globals));
      } catch (error) {
        // Or later tests would be given half a module, and blame the SDK for what it lacks.
        modules.delete(file);
        throw error;
      }
      return module;
    };
    return (file) => load(join(this.settings.build, file));
  }

  private ownFile(id: string, from: string): string | undefined {
    if (isBuiltin(id) || id.endsWith('.json')) return undefined;
    const name = surrounded.find((each) => id === each || id.startsWith(`${each}/`));
    if (!name && !id.startsWith('.')) return undefined;
    const folder = name && installed(name, dirname(from));
    const exported = folder && exportedFile(folder, `.${id.slice(name.length)}`, this.build.conditions);
    return exported || createRequire(from).resolve(id);
  }

  private compile(filename: string, globals: string[]): Compiled {
    let compiled = this.compiled.get(filename);
    if (!compiled) {
      const text = readFileSync(filename, 'utf8');
      const run = compileFunction(asCommonJs(text), ['module', 'exports', 'require', ...globals], { filename });
      this.compiled.set(filename, (compiled = { text, run: run as Compiled['run'] }));
    }
    return compiled;
  }
}
