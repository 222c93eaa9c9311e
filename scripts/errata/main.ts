import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Results, TestResult } from '../../runner/results/index.js';
import { type CodeEdit, editCode, loadSpecs, Misfit, type SpecTest } from '../../runner/spec/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { upstream } from '../upstream.js';
import { type Breakage, readBreakages } from './breakages.js';

const modules = realpathSync(join(packageRoot, 'node_modules'));
const scratch = mkdtempSync(join(tmpdir(), 'uts-breakages-'));
const sdk = join(scratch, 'ably');
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.once('SIGINT', () => process.exit(130));
cpSync(join(modules, 'ably'), sdk, { recursive: true, filter: (path) => !path.endsWith('.map') });
symlinkSync(modules, join(scratch, 'node_modules'), 'junction');

/** The results of some tests on the copy of ably-js, with one of its bundles edited. */
function runWith(bundle: string, edits: CodeEdit[], tests: SpecTest[]): TestResult[] {
  const path = join(sdk, 'build', bundle);
  const text = readFileSync(path, 'utf8');
  const edited = editCode([{ file: bundle, line: 1, heading: '', text }], edits);
  if (edited instanceof Misfit) throw new Error(`in ${bundle}, ${edited.message}`);
  writeFileSync(path, edited[0]!.text);
  const files = [...new Set(tests.map(({ file }) => join(upstream, file)))];
  const grep = `^(?:${tests.map(({ id }) => id).join('|')})$`;
  const cli = join(packageRoot, 'dist/runner/entry/cli/main.js');
  const args = [cli, 'run', ...files, '--sdk', sdk, '--grep', grep, '--jobs', '1', '--out', 'out'];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: scratch, encoding: 'utf8' });
  writeFileSync(path, text);
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return (JSON.parse(readFileSync(join(scratch, 'out/results.json'), 'utf8')) as Results).tests;
}

const all = (await loadSpecs([upstream], { cwd: packageRoot, errata: true })).files.flatMap(({ tests }) => tests);

function testsOf({ errata, test: id }: Breakage): SpecTest[] {
  const tests = errata.map((name) => {
    const changed = all.filter((test) => test.errata.includes(name) && (id === undefined || test.id === id));
    const test = changed.find(({ parts }) => !parts) ?? changed[0];
    if (!test) throw new Error(`${name} does not change ${id ?? 'any test'}`);
    return test;
  });
  return [...new Set(tests)];
}

/** A test that runs others counts as passing before, and failing after, if one of them does. */
function isCaught(before: TestResult | undefined, after: TestResult): boolean {
  if (before?.status === 'pass') return after.status === 'fail';
  const passed = (before?.cases ?? []).filter(({ status }) => status === 'pass').map(({ name }) => name);
  const isPointer = all.some(({ id, parts }) => id === after.id && parts);
  return isPointer && (after.cases ?? []).some(({ name, status }) => status === 'fail' && passed.includes(name));
}

const wanted = process.argv.slice(2);
const breakages = readBreakages().filter(
  ({ errata }) => wanted.length === 0 || errata.some((name) => wanted.includes(name)),
);
if (breakages.length === 0) throw new Error(`No breakage is for ${wanted.join(' or ')}.`);
const stock = runWith('ably-node.js', [], breakages.flatMap(testsOf));
let missed = 0;
for (const breakage of breakages) {
  const { fault, errata, bundle, repair, edits } = breakage;
  const tests = testsOf(breakage);
  const isOwn = ({ id }: TestResult): boolean => tests.some((test) => test.id === id);
  console.log(`An SDK that ${fault} (${errata.join(', ')})`);
  try {
    const sound = repair.length > 0 ? runWith(bundle, repair, tests) : stock;
    const broken = edits.length > 0 ? runWith(bundle, [...repair, ...edits], tests) : stock.filter(isOwn);
    for (const { id } of tests) {
      const [before, after] = [sound, broken].map((results) => results.find((result) => result.id === id));
      const caught = after !== undefined && isCaught(before, after);
      const reason = (before?.status === 'pass' || caught ? after : before)?.reason?.replace(/\s+/g, ' ').slice(0, 140);
      console.log(`  ${caught ? 'caught' : 'MISSED'} ${id}: ${before?.status}, then ${after?.status}. ${reason ?? ''}`);
      missed += Number(!caught);
    }
  } catch (error) {
    console.log(`  MISSED: ${(error as Error).message}`);
    missed++;
  }
}
const errata = new Set(breakages.flatMap((each) => each.errata));
console.log(`${breakages.length} faults for ${errata.size} errata, ${missed} missed.`);
process.exitCode = missed > 0 ? 1 : 0;
