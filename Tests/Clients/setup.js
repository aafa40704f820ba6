// @ts-check
// What ClientLibraryTests hands to each script: an adb server that is already connected to the device, and the real APKs.
import assert from 'node:assert/strict';
import process from 'node:process';

export const [adbPath, apiDemosApk, settingsApk] = process.argv.slice(2);
export const port = Number(process.env.ANDROID_ADB_SERVER_PORT);
export const serial = process.env.ANDROID_SERIAL ?? '';
assert.ok(port && serial && settingsApk, 'Run this through ClientLibraryTests, which starts a device and an adb server for it.');

export const apiDemos = 'io.appium.android.apis';
export const settings = 'io.appium.settings';

/** Shows the test that the script got to its end, and did not just run out of things to wait for. adbkit leaves sockets open. */
export function done() {
  process.stdout.write('done\n', () => process.exit(0));
}
