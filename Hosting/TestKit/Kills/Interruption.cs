using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.TestKit.Kills;

/// <summary>
/// Puts apps in the background and brings them back, as a phone call would. Unlike Home and the icon, that keeps the order of
/// the tasks, and resets none.
/// </summary>
internal sealed class Interruption(TestDevice device, ImmutableArray<string> packages)
{
    private const string CoverPackage = "androidactors.testkit";
    private static readonly ComponentName Cover = ComponentName.Relative(CoverPackage, ".Cover");
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(10);

    /// <summary>Returns whether a process was killed. Without <paramref name="kill"/>, all else happens the same.</summary>
    public async Task<bool> RunAsync(bool kill)
    {
        var own = await OwnActivitiesAsync();
        // Android kills only what has saved its state, and an app in the middle of a callback cannot.
        if (own.Any(activity => activity.State == ActivityState.Resumed) && await device.DrawAsync() is null)
            return false;
        var needsCover = !own.All(IsAtRest);
        if (needsCover)
            await CoverAsync();
        var killed = kill && (await OwnActivitiesAsync()).All(IsAtRest) && await KillAsync();
        if (needsCover)
            await UncoverAsync();
        return killed;
    }

    private static bool IsAtRest(ActivityView activity) => activity.Process is null || activity.State == ActivityState.Stopped;

    private Task<ActivityView[]> OwnActivitiesAsync() => ActivitiesAsync(name => packages.Contains(name.Package));

    private async Task<ActivityView[]> ActivitiesAsync(Func<ComponentName, bool> wanted) =>
        [.. (await device.TasksAsync()).SelectMany(task => task.Activities).Where(activity => wanted(activity.Component))];

    private async Task CoverAsync()
    {
        // Installed only now, so that other tests' devices have nothing on them but their own apps.
        if (await device.LookAsync(async shell =>
            await (await shell.ServiceAsync<IPackageManager>()).GetPackageAsync(CoverPackage)) is null)
        {
            await device.Android.InstallAsync(AppPackage.FromManifest($"""
                <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="{CoverPackage}">
                  <uses-sdk android:targetSdkVersion="29"/>
                  <application>
                    <activity android:name=".Cover" android:exported="true" android:excludeFromRecents="true"
                              android:screenOrientation="locked"/>
                  </application>
                </manifest>
                """));
        }
        var intent = Intent.For(Cover).WithFlags(IntentFlags.ActivityNewTask | IntentFlags.ActivityNoUserAction);
        await device.ActAsync(async shell =>
            await (await shell.ServiceAsync<IActivityTaskManager>()).StartActivityAsync(new StartRequest(intent)));
        // An app may take time to pause, stop and save.
        for (var waited = TimeSpan.Zero; waited < StopLimit && !(await OwnActivitiesAsync()).All(IsAtRest); waited += Tick)
            await device.Android.AdvanceAsync(Tick);
    }

    /// <summary>An activity that the app started meanwhile may lie on top of the cover.</summary>
    private async Task UncoverAsync()
    {
        foreach (var cover in await ActivitiesAsync(name => name == Cover))
        {
            await device.ActAsync(async shell => await shell.Process.ProxyOf<IApplicationThread>(
                cover.Process?.Thread ?? throw new InvalidOperationException("the device has too little memory for another app"))
                .PerformAsync(cover.Token, new AppCommand.Finish(null)));
        }
        await device.ActAsync(async shell =>
            await (await shell.ServiceAsync<IActivityManager>()).ForceStopPackageAsync(CoverPackage));
    }

    private async Task<bool> KillAsync()
    {
        var before = await PidsAsync();
        await device.ActAsync(async shell =>
        {
            foreach (var package in packages)
                await (await shell.ServiceAsync<IActivityManager>()).KillBackgroundProcessesAsync(package);
        });
        return before.Except(await PidsAsync()).Any();
    }

    private async Task<int[]> PidsAsync() => await device.LookAsync<int[]>(async shell =>
        [.. (await shell.Processes.ListAsync()).Value.Select(row => row.Identity.Pid)]) ?? [];
}
