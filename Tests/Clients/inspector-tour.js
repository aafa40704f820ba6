// @ts-check
// A person's first minutes with ApiDemos, checked in every panel, and then replayed from the saved script.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import process from 'node:process';
import { apiDemosApk, browse, openTab, run, saveScript, sees, serve, type } from './browser.js';

const app = 'io.appium.android.apis';
const nodes = process.argv.slice(6);
const device = await serve(...nodes);

await browse(device.url, async page => {
  await sees(page, '#status', `Running on ${nodes[1] ?? 1} node`);
  await sees(page, '#launcher', 'No app has an icon yet');
  await page.setInputFiles('#file', apiDemosApk);
  await page.getByRole('button', { name: 'API Demos' }).click();
  await sees(page, '#app-component', `${app}/.ApiDemos`);
  await sees(page, '.task li', /ApiDemosRESUMED/);
  await sees(page, '#why', 'ApiDemos');

  // The cold start, with a message's fields.
  await sees(page, '#action', `Last action: tap ${app}/.ApiDemos`);
  for (const lane of ['activity_task', 'zygote', 'record']) await sees(page, '#lanes strong', lane);
  await page.locator('#arrows span', { hasText: /^StartActivity$/ }).first().click();
  await sees(page, '#message .fields', `${app}/.ApiDemos`);
  await page.keyboard.press('ArrowDown');
  assert.notEqual(await page.textContent('#message h3'), 'StartActivity');

  await page.fill('#activity-filter', '.app.HelloWorld');
  await page.getByLabel('SINGLE_TOP').check();
  await page.getByRole('button', { name: 'Start activity' }).click();
  await sees(page, '.task', /HelloWorldRESUMED.*ApiDemosSTOPPED/);
  await sees(page, '#app-text', 'flg=0x20000000');
  await page.fill('#text-input', "it's a draft");
  await page.press('#text-input', 'Enter');
  await sees(page, '#app-text', "text: it's a draft");

  await page.click('#home');
  await sees(page, '.task:first-child', /home.*LauncherRESUMED/);
  await openTab(page, 'Processes');
  await sees(page, '[data-level=previous] .process', app);
  await page.click(`.process[data-name="${app}"] .name`);
  await sees(page, '#process', 'previous');
  await page.getByRole('button', { name: `Kill ${app}`, exact: true }).click();
  await page.locator(`.process[data-name="${app}"]`).waitFor({ state: 'detached' });
  await sees(page, '.task', /HelloWorldDESTROYEDno process/);
  await sees(page, '#why', `Process ${app}`);

  // Back through Recents, by keyboard alone. The text outlives the process.
  await page.keyboard.press('r');
  await sees(page, '#recent-list', '2 activities HelloWorld on top');
  await page.locator('#recent-list .body').press('Enter');
  await sees(page, '.task:first-child', /HelloWorldRESUMED.*ApiDemosDESTROYED/);
  await sees(page, '#app-text', "text: it's a draft");
  await sees(page, '[data-level=foreground] .process', app);
  await page.keyboard.press('o');
  await sees(page, '#orientation', 'Landscape');

  await type(page, `app bind -n ${app}/.app.RemoteService; tasks`);
  await sees(page, '#transcript .output', `RESUMED      ${app}/.app.HelloWorld`);
  await openTab(page, 'Processes');
  await sees(page, `.process[data-name="${app}"]`, `binds RemoteService in ${app}:remote`);
  await page.locator('#pressure').fill('512');
  await page.waitForSelector('#pressure[aria-valuetext="512 MB"]');

  await openTab(page, 'Boot');
  await sees(page, '#timeline', 'StartBootstrapServices');
  await openTab(page, 'Logcat');
  await page.fill('#log-tag', 'StandIn');
  await page.fill('#log-text', 'HelloWorld onCreate');
  await sees(page, '#log > div', 'savedState=Bundle');
  assert.equal(await page.locator('#log > div').count(), 3, 'created, restored and rotated');

  const path = await saveScript(page);
  const script = await readFile(path, 'utf8');
  assert.doesNotMatch(script, /failed|exit code/);
  assert.ok(script.includes(`\nkill -9 $(pidof ${app})\n`), script);
  assert.ok(script.includes(`\nexpect process ${app} dead\n`), script);
  assert.ok(script.includes("\nexpect tasks '[HelloWorld:RESUMED ApiDemos:DESTROYED] [home]'\n"), script);
  await run([path], dirname(apiDemosApk));
});
await device.stop();
process.stdout.write('done\n');
