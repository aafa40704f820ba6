// @ts-check
// The page asks for the token, shows a runtime that is down or restarting and a lost connection, and recovers from each.
import { writeFile } from 'node:fs/promises';
import process from 'node:process';
import { browse, openTab, scratch, sees, serve, type } from './browser.js';

const token = 'a-token-for-this-test';
await writeFile(`${scratch}/token`, `${token}\n`);
await writeFile(`${scratch}/quick.hocon`, 'android.init.restart-period = 0s');
const options = ['--web-token-file', `${scratch}/token`, '--config', `${scratch}/quick.hocon`];
let device = await serve(...options);

await browse(device.url, async page => {
  await sees(page, '#question', 'The token is missing or wrong');
  await page.fill('#answer', token);
  await page.press('#answer', 'Enter');
  await sees(page, '#status', 'Running');

  await openTab(page, 'Processes');
  await page.getByRole('button', { name: 'Kill system_server' }).click();
  await sees(page, '.toast', 'The runtime has restarted');
  await type(page, 'stop');
  await sees(page, '#banner', 'The runtime is down');
  await type(page, 'start');
  await page.locator('#banner').waitFor({ state: 'hidden' });

  // A command that never ends can be stopped.
  await page.fill('#command', 'logcat');
  await page.press('#command', 'Enter');
  await sees(page, '#transcript .output', 'beginning of');
  await page.press('#command', 'Control+c');
  await sees(page, '#transcript .note', 'Stopped.');

  await device.stop();
  await sees(page, '#banner', 'The connection to the device was lost');
  device = await serve(...options, '--web-port', device.url.port);
  await sees(page, '#status', 'Running');
  await page.getByRole('button', { name: 'Power' }).click();
  await sees(page, '#screen', 'The screen is off');
});
await device.stop();
process.stdout.write('done\n');
