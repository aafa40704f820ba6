// @ts-check
// What the inspector's scripts share: a served device, and its page in headless Chromium. BrowserTests gives the arguments.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';
import { createInterface } from 'node:readline';
import { URL } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';

export const [program, chromiumPath, apiDemosApk, scratch] = process.argv.slice(2);
assert.ok(scratch, 'Run this through BrowserTests.');

/** Only so that a hang fails. */
const PATIENCE = 30_000;

/** @param {string[]} options */
export async function serve(...options) {
  const web = options.includes('--web-port') ? [] : ['--web-port', '0'];
  const child = spawn(program, ['serve', '--adb-port', '0', ...web, ...options], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  process.on('exit', () => child.kill());
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exit]);
  assert.match(`${line}`, /^ready: /);
  return {
    url: new URL(line.slice(line.indexOf('http://'))),
    async stop() {
      child.kill();
      assert.equal((await exit)[0], 0);
    },
  };
}

/**
 * Runs a saved script, which must pass.
 * @param {string[]} options
 * @param {string} cwd
 */
export const run = (options, cwd) => promisify(execFile)(program, ['run', ...options], { cwd });

/**
 * Opens the page. An error in it, a breach of its content policy or a request to anywhere else fails the script.
 * @param {URL} url
 * @param {(page: import('playwright-core').Page) => Promise<void>} use
 */
export async function browse(url, use) {
  const args = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map(feature => `--disable-${feature}`);
  const browser = await chromium.launch({ executablePath: chromiumPath, args });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    /** @type {string[]} */
    const faults = [];
    page.setDefaultTimeout(PATIENCE);
    page.on('pageerror', error => faults.push(`${error.stack}`));
    page.on('console', message => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on('request', request => new URL(request.url()).origin === url.origin || faults.push(request.url()));
    await page.goto(url.href);
    await use(page).finally(() => assert.deepEqual(faults, []));
  } finally {
    await browser.close();
  }
}

/**
 * Waits until such an element shows this text.
 * @param {import('playwright-core').Page} page
 * @param {string} selector
 * @param {string | RegExp} text
 */
export async function sees(page, selector, text) {
  await page.locator(selector).filter({ hasText: text, visible: true }).first().waitFor().catch(async () =>
    assert.fail(`${selector} does not show ${text}, but: ${await page.locator(selector).allTextContents()}`));
}

/**
 * @param {import('playwright-core').Page} page
 * @param {string} name
 */
export const openTab = (page, name) => page.getByRole('tab', { name }).click();

/**
 * Runs a command in the Shell panel, to its end.
 * @param {import('playwright-core').Page} page
 * @param {string} command
 */
export async function type(page, command) {
  await openTab(page, 'Shell');
  await page.fill('#command', command);
  await page.press('#command', 'Enter');
  await page.locator('#interrupt').waitFor({ state: 'hidden' });
}

/**
 * Drops a file of text on the page.
 * @param {import('playwright-core').Page} page
 * @param {string} name
 * @param {string} text
 */
export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(([fileName, content]) => {
    const transfer = new globalThis.DataTransfer();
    transfer.items.add(new globalThis.File([content], fileName));
    return transfer;
  }, [name, text]);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

/**
 * Saves the session, and returns the file.
 * @param {import('playwright-core').Page} page
 */
export async function saveScript(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  const path = `${scratch}/${download.suggestedFilename()}`;
  await download.saveAs(path);
  return path;
}
