// @ts-check
import assert from 'node:assert/strict';
import { ADB } from 'appium-adb';
import { adbPath, apiDemos, apiDemosApk, done, port, serial, settings, settingsApk } from './setup.js';

const camera = 'android.permission.CAMERA';
const adb = new ADB({ executable: { path: adbPath, defaultArgs: [] }, adbPort: port, suppressKillServer: true });
adb.setDeviceId(serial);
const focus = async () => Object.values(await adb.getFocusedPackageAndActivity()).join('/');

assert.equal(await adb.getApiLevel(), 29);

assert.equal(await adb.isAppInstalled(apiDemos), false);
await adb.install(apiDemosApk);
await adb.install(settingsApk, { grantPermissions: true });
assert.equal(await adb.isAppInstalled(apiDemos), true);
const info = await adb.getPackageInfo(apiDemos);
assert.deepEqual(info, { name: apiDemos, isInstalled: true, versionName: '5.0.0', versionCode: 25 });
assert.equal((await adb.getPackageInfo('not.installed')).isInstalled, false);
assert.equal(await adb.resolveLaunchableActivity(apiDemos), `${apiDemos}/.ApiDemos`);
assert.equal(await adb.resolveLaunchableActivity(settings, { preferCmd: false }), `${settings}/.Settings`);

assert.equal(await adb.isAppRunning(apiDemos), false);
await adb.startApp({ pkg: apiDemos, activity: '.ApiDemos', waitActivity: '.ApiDemos' });
assert.equal(await focus(), `${apiDemos}/.ApiDemos`);
assert.equal(await adb.isAppRunning(apiDemos), true);
await assert.rejects(adb.startApp({ pkg: apiDemos, activity: '.Missing', stopApp: false }), /doesn't exist/);

await adb.goToHome();
await adb.waitForNotActivity(apiDemos, '.ApiDemos');
await adb.activateApp(apiDemos);
await adb.waitForActivity(apiDemos, '.ApiDemos');

// Neither APK has a deep link.
await adb.shell(`echo '<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="deep.link"><application>
  <activity android:name=".Item" android:exported="true"><intent-filter>
    <action android:name="android.intent.action.VIEW"/><category android:name="android.intent.category.DEFAULT"/>
    <data android:scheme="shop"/>
  </intent-filter></activity></application></manifest>' > /sdcard/link.xml && pm install /sdcard/link.xml`);
await adb.startUri('shop://item/1?a=b&c=d', 'deep.link');
assert.equal(await focus(), 'deep.link/.Item');
await assert.rejects(adb.startUri('nobody://handles/this'), /unable to resolve/);

await adb.broadcast('io.appium.test.PING');
assert.match(await adb.shell(['dumpsys', 'activity', 'broadcasts']), /io\.appium\.test\.PING/);

assert.ok((await adb.getGrantedPermissions(settings)).includes('android.permission.ACCESS_FINE_LOCATION'));
assert.ok((await adb.getGrantedPermissions(apiDemos)).includes('android.permission.INTERNET'));
assert.ok(!(await adb.getGrantedPermissions(apiDemos)).includes(camera));
await adb.grantPermission(apiDemos, camera);
// The library forgives this refusal by its wording.
await adb.grantPermission(apiDemos, 'android.permission.INTERNET');
assert.ok((await adb.getGrantedPermissions(apiDemos)).includes(camera));

await adb.forceStop(apiDemos);
assert.equal(await adb.isAppRunning(apiDemos), false);
assert.equal(await adb.clear(apiDemos), 'Success');
assert.ok(!(await adb.getGrantedPermissions(apiDemos)).includes(camera));

for (const name of [apiDemos, settings, 'deep.link']) {
  assert.equal(await adb.uninstallApk(name), true);
  assert.equal(await adb.isAppInstalled(name), false);
}
done();
