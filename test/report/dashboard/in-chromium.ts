import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { findChromium, launchChromium } from '../../../scripts/chromium.mjs';

export const fileIn = (folder: string) => pathToFileURL(join(folder, 'index.html')).href;
export const arrive = (page: Page, name: string) => page.getByRole('heading', { level: 1, name }).waitFor();
export const listed = (page: Page) => page.locator('tbody th > a').allTextContents();
export const card = (page: Page, name: string) => page.getByRole('region', { name }).innerText();

/** Adds the hooks of a suite that opens the dashboard in the folder that `makeSite` gives. */
export function inChromium(makeSite: () => Promise<string>) {
  let faults: string[];
  const dashboard = {
    browser: undefined as Browser,
    site: '',
    /** Any script error, policy violation or request for a second file fails the test. */
    async open(hash = '', url = fileIn(dashboard.site), options: BrowserContextOptions = {}) {
      const page = await dashboard.browser.newPage(options);
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('request', (request) => request.url().split('#')[0] !== url && faults.push(request.url()));
      await page.goto(`${url}#${hash}`);
      return page;
    },
  };
  before(async function () {
    if (!findChromium() && !process.env.CI) {
      console.log('    Chromium is not on PATH, so the dashboard was not tested in a browser.');
      this.skip();
    }
    dashboard.browser = await launchChromium();
    dashboard.site = await makeSite();
  });
  after(() => dashboard.browser?.close());
  beforeEach(() => void (faults = []));
  afterEach(async () => {
    await Promise.all(dashboard.browser.contexts().map((context) => context.close()));
    expect(faults).to.deep.equal([]);
  });
  return dashboard;
}
