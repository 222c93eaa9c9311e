// Compiles runner/ and adapters/ into dist/, unless it is up to date. Type errors are left to `npm run typecheck`.
// `--quick` leaves out the type declarations, which take most of the time and which only a published package needs.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const client = join('runner', 'report', 'dashboard', 'client');
/** The modules that are loaded by their path, as `entryPoint` gives it, and so need a file of their own. */
const startedByPath = /\/(main|worker|pipe-thread|check-node)\.ts$|^adapters\/ably-[^/]+\/index\.ts$/;
const stampName = '.sources';
const quick = process.argv.includes('--quick');

function filesIn(folder) {
  return fs.readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    return entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)];
  });
}

const runnerFiles = filesIn('runner');
const assets = runnerFiles.filter((file) => !file.endsWith('.ts') && basename(file) !== 'tsconfig.json');
const adapterFiles = filesIn('adapters').filter((file) => file.endsWith('.ts'));

const hash = createHash('sha256');
for (const file of ['package.json', 'tsconfig.json', 'scripts/build.mjs', ...runnerFiles, ...adapterFiles].sort()) {
  hash.update(`${file}\0`).update(fs.readFileSync(join(root, file)));
}
const sources = hash.digest('hex');
const stamp = quick ? `${sources} quick` : sources;

const built = fs.existsSync(join(dist, stampName)) ? fs.readFileSync(join(dist, stampName), 'utf8') : '';
if (built !== sources && built !== stamp) build();

function build() {
  console.error('Building uts…');
  // Built aside and then moved, so that dist/ is never half-made and keeps nothing of a deleted source.
  const draft = join(root, `.dist-${process.pid}`);
  const entry = join(draft, 'runner/entry/cli/main.js');
  try {
    bundleCode(draft);
    bundleClient(draft);
    if (!quick) writeDeclarations(draft);
    for (const file of assets) fs.cpSync(join(root, file), join(draft, file));
    fs.chmodSync(entry, 0o755);
    // The package's bin. The import is late, since an old Node could not even parse what it loads.
    fs.mkdirSync(join(draft, 'runner/cli'));
    const launcher = "#!/usr/bin/env node\nimport '../entry/cli/check-node.js';\nimport('../entry/cli/main.js');\n";
    fs.writeFileSync(join(draft, 'runner/cli/main.js'), launcher, { mode: 0o755 });
    fs.writeFileSync(join(draft, stampName), stamp);
    fs.rmSync(dist, { recursive: true, force: true });
    fs.renameSync(draft, dist);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

/**
 * Node spends a third of a short run on loading modules one by one, so they are joined. What two entry points share
 * goes in a chunk that both import, which keeps one copy of each class.
 */
function bundleCode(draft) {
  const { exports } = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
  const exported = Object.values(exports).flatMap((path) => /^\.\/dist\/(.*)\.js$/.exec(path)?.[1] ?? []);
  const started = [...runnerFiles, ...adapterFiles].filter(
    (file) => startedByPath.test(file.replaceAll('\\', '/')) && !file.startsWith(client),
  );
  buildSync({
    absWorkingDir: root,
    entryPoints: [...exported.map((path) => `${path}.ts`), ...started],
    outdir: draft,
    outbase: '.',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    // For `sourceOfFrame`, which tells an adapter's crash from the SDK's.
    sourcemap: 'external',
    sourcesContent: false,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    define: { BUILT_DIGESTS: JSON.stringify(digestsByFolder()) },
  });
}

/** What `codeDigest` answers in a build, which has no sources to read. */
function digestsByFolder() {
  const code = [...runnerFiles, ...adapterFiles].filter((file) => file.endsWith('.ts')).sort();
  const digests = {};
  for (const file of code) {
    const folder = file.split(/[\\/]/, 2).join('/');
    digests[folder] = createHash('sha256')
      .update(`${digests[folder] ?? ''}${file}\0`)
      .update(fs.readFileSync(join(root, file)))
      .digest('hex');
  }
  return digests;
}

/** The dashboard inlines its client as one script, since a page opened from disk cannot load modules. */
function bundleClient(draft) {
  const outfile = join(draft, `${client}.js`);
  buildSync({ absWorkingDir: root, entryPoints: [join(client, 'main.ts')], outfile, bundle: true, target: 'es2023' });
  if (/<\/script|<!--/i.test(fs.readFileSync(outfile, 'utf8'))) throw new Error('The client cannot stand in a page.');
}

function writeDeclarations(draft) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const args = [tsc, '--noCheck', '--emitDeclarationOnly', '--outDir', draft];
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2] });
  // With 1 or 2 it had complaints, and has still emitted what it could.
  if (![0, 1, 2].includes(status)) throw new Error('The TypeScript compiler failed.');
}
