// Makes the README's picture of the dashboard. It shows the overview, which holds no clause text.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import './build.mjs';
import { launchChromium } from './chromium.mjs';

const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    out: { type: 'string', default: inPackage('docs/dashboard.png') },
    features: { type: 'string', multiple: true, default: [] },
    dark: { type: 'boolean', default: false },
  },
});
if (positionals.length === 0) {
  console.error(
    'Usage: node scripts/screenshot.mjs RESULTS... [--features FILE]... [--dark] [--out docs/dashboard.png]',
  );
  process.exit(2);
}

const site = mkdtempSync(join(tmpdir(), 'uts-screenshot-'));
process.on('exit', () => rmSync(site, { recursive: true, force: true }));
const cli = [inPackage('dist/runner/entry/cli/main.js')];
const features = values.features.map((file) => `--features=${file}`);
try {
  execFileSync(process.execPath, [...cli, 'report', `--out=${site}`, ...features, '--', ...positionals], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
} catch {
  process.exit(2);
}

const browser = await launchChromium();
try {
  const viewport = { width: 1280, height: 960 };
  const page = await browser.newPage({ viewport, deviceScaleFactor: 1.5, colorScheme: values.dark ? 'dark' : 'light' });
  await page.goto(pathToFileURL(join(site, 'index.html')).href);
  await page.getByRole('table', { name: 'Heat map' }).waitFor();
  await page.screenshot({ path: values.out });
  console.log(`Wrote ${values.out}`);
} finally {
  await browser.close();
}
