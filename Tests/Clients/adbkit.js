// @ts-check
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import adbkit from '@devicefarmer/adbkit';
import { adbPath, apiDemos, apiDemosApk, done, port, serial } from './setup.js';

const device = adbkit.Adb.createClient({ host: '127.0.0.1', port, bin: adbPath }).getDevice(serial);

assert.equal(await device.waitBootComplete(), true);
assert.equal((await device.getProperties())['ro.build.version.sdk'], '29');

assert.equal(await device.install(apiDemosApk), true);
assert.ok((await device.getPackages()).includes(apiDemos));
await assert.rejects(device.install(Readable.from([Buffer.from('PK no zip')])), /INSTALL_PARSE_FAILED_NOT_APK/);

const logcat = await device.openLogcat({ clear: true });
/** @type {Promise<{ tag: string, pid: number, date: Date }>} */
const displayed = new Promise((resolve) => {
  logcat.on('entry', (/** @type {{ tag: string, pid: number, date: Date, message: string }} */ entry) => {
    if (entry.message.startsWith(`Displayed ${apiDemos}/.ApiDemos`)) resolve(entry);
  });
});
// The log is cleared before the first entry comes, so whatever follows that entry is seen.
let heard = false;
logcat.once('entry', () => (heard = true));
while (!heard) await buffer(await device.shell('log hello'));
assert.equal(await device.startActivity({ component: `${apiDemos}/.ApiDemos`, wait: true, extras: { key: 'a value' } }), true);
const entry = await displayed;
logcat.end();
assert.equal(entry.tag, 'ActivityTaskManager');
assert.equal(`${entry.pid}\n`, `${await buffer(await device.shell('pidof system_server'))}`);
assert.ok(Math.abs(Date.now() - entry.date.getTime()) < 600_000);
await assert.rejects(device.startActivity({ component: `${apiDemos}/.Missing` }), /does not exist/);

const bytes = await readFile(apiDemosApk);
await once(await device.push(apiDemosApk, '/sdcard/adbkit/copy.apk'), 'end');
assert.equal((await device.stat('/sdcard/adbkit/copy.apk')).size, bytes.length);
assert.deepEqual((await device.readdir('/sdcard/adbkit')).map((/** @type {{ name: string }} */ file) => file.name), ['copy.apk']);
assert.ok(bytes.equals(await buffer(await device.pull('/sdcard/adbkit/copy.apk'))));
assert.match(`${await once(await device.pull('/sdcard/missing'), 'error')}`, /No such file/);

assert.equal(await device.uninstall(apiDemos), true);
done();
