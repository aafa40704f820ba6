using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Apps;

public sealed class PreferenceTests
{
    private static AppPackage App => AppPackage.FromTypes("a.b", typeof(Counter));

    [Theory]
    [InlineData("am force-stop a.b", "2")]
    [InlineData("reboot", "2")]
    [InlineData("pm clear a.b", "1")]
    public async Task Data_outlives_everything_but_a_clear(string command, string count)
    {
        await using var device = await TestDevice.StartAsync(App);

        await device.ShAsync($"tap a.b; {command}");

        Assert.Equal(count, await device.ShAsync("tap a.b; app screen"));
    }

    [Fact]
    public async Task An_update_keeps_the_data_and_an_uninstall_destroys_it()
    {
        await using var device = await TestDevice.StartAsync(App);
        await device.ShAsync("tap a.b");

        await device.Device.InstallAsync(App);
        Assert.Equal("App data:\n  user 0 a.b shared_prefs/main: Bundle[{count=1}]",
            await device.ShAsync("dumpsys installd a.b"));
        await device.ShAsync("pm uninstall a.b");
        Assert.Equal("App data:\n  (nothing)", await device.ShAsync("dumpsys installd"));
    }

    [Fact]
    public async Task Each_user_has_its_own_data_which_goes_with_it()
    {
        await using var device = await TestDevice.StartAsync(App);
        await device.ShAsync("tap a.b; pm create-user Second; pm install-existing --user 10 a.b; am switch-user 10");

        Assert.Equal("1", await device.ShAsync("tap a.b; app screen"));
        Assert.Contains("user 10 a.b shared_prefs/main: 1 key", await device.ShAsync("dumpsys installd"));
        await device.ShAsync("am switch-user 0; pm remove-user 10");
        Assert.Equal("App data:\n  user 0 a.b shared_prefs/main: 1 key", await device.ShAsync("dumpsys installd"));
    }

    [Fact]
    public async Task Every_type_comes_back_from_a_data_directory()
    {
        using var scratch = new Scratch();
        await using (var first = await TestDevice.StartAsync(builder => builder.UseDataDirectory(scratch.Folder), App))
        {
            Assert.True(await WithAsync(first, preferences => preferences.Edit().PutString("s", "é\n\"").PutInt("i", -1)
                .PutLong("l", long.MaxValue).PutFloat("f", float.NaN).PutBoolean("b", true).PutStringSet("set", ["y", "x", "y"])
                .CommitAsync()));
        }

        await using var second = await TestDevice.StartAsync(builder => builder.UseDataDirectory(scratch.Folder));
        var read = await WithAsync(second, Task.FromResult);
        Assert.Equal(
            ("é\n\"", -1, long.MaxValue, float.NaN, true, "x,y", "none"),
            (read.GetString("s"), read.GetInt("i"), read.GetLong("l"), read.GetFloat("f"), read.GetBoolean("b"),
                string.Join(',', read.GetStringSet("set")!), read.GetString("missing", "none")));
        Assert.Throws<InvalidCastException>(() => read.GetLong("i"));
    }

    [Fact]
    public async Task Applies_show_at_once_and_pile_up_into_few_writes()
    {
        var writes = 0;
        await using var device = await TestDevice.StartAsync(
            builder => builder.Tap = delivery =>
                writes += delivery.Message is Transaction { Method: "WritePreferences" } ? 1 : 0, App);
        await device.ShAsync("tap a.b");
        writes = 0;

        var seen = await WithAsync(device, preferences =>
        {
            for (var i = 1; i <= 20_000; i++)
                preferences.Edit().PutInt("n", i).Apply();
            return Task.FromResult(preferences.GetInt("n"));
        });

        Assert.Equal(20_000, seen);
        Assert.InRange(writes, 1, 10_000);
        Assert.Contains("n=20000", await device.ShAsync("dumpsys installd a.b"));
    }

    [Fact]
    public async Task A_clear_comes_first_and_listeners_hear_only_real_changes()
    {
        await using var device = await TestDevice.StartAsync(App);
        var heard = new List<string>();

        var keys = await WithAsync(device, async preferences =>
        {
            preferences.Changed += heard.Add;
            await preferences.Edit().PutInt("a", 1).PutInt("b", 1).CommitAsync();
            await preferences.Edit().PutInt("a", 1).Remove("none").PutString("b", null).CommitAsync();
            await preferences.Edit().PutInt("c", 1).Clear().CommitAsync();
            return preferences.Keys;
        });

        Assert.Equal(["a", "b", "b", "c"], heard);
        Assert.Equal(["c"], keys);
    }

    [Fact]
    public async Task A_commit_that_cannot_be_written_says_so()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.installer.max-file-size = 1KiB"), App);

        Assert.False(await WithAsync(device, preferences => preferences.Edit().PutString("s", new('x', 600)).CommitAsync()));
        Assert.Contains("Couldn't write other: 1232 bytes are more than",
            await device.ShAsync("logcat -d -s SharedPreferencesImpl"));
        Assert.DoesNotContain("other", await device.ShAsync("dumpsys installd"));
    }

    [Fact]
    public async Task An_app_reaches_only_its_own_files_and_not_those_from_before_a_clear()
    {
        await using var device = await TestDevice.StartAsync(App, AppPackage.FromTypes("c.d", typeof(Counter)));
        await device.ShAsync("tap a.b");
        var old = await InstallerAsync(installer => installer.ReadPreferencesAsync("a.b", "main"));
        await device.ShAsync("pm clear a.b; tap a.b");

        await Assert.ThrowsAsync<InvalidOperationException>(() => InstallerAsync(async installer =>
        {
            await installer.WritePreferencesAsync("a.b", "main", old with { Edit = 9 });
            return true;
        }));
        await Assert.ThrowsAsync<SecurityException>(
            () => InstallerAsync(installer => installer.ReadPreferencesAsync("c.d", "main")));
        await Assert.ThrowsAsync<ArgumentException>(() => device.InAppAsync("a.b", app => app.GetSharedPreferencesAsync("../x")));

        Task<T> InstallerAsync<T>(Func<IInstaller, Task<T>> call) =>
            device.InAppAsync("a.b", async app => await call(await app.Package.Thread.Process.GetServiceAsync<IInstaller>()));
    }

    private static async Task<T> WithAsync<T>(TestDevice device, Func<SharedPreferences, Task<T>> use)
    {
        await device.ShAsync("tap a.b");
        return await device.InAppAsync("a.b", async app => await use(await app.GetSharedPreferencesAsync("other")));
    }

    [Activity(MainLauncher = true)]
    private sealed class Counter : Activity
    {
        private SharedPreferences _preferences = null!;

        protected internal override async Task OnCreateAsync(Messages.Content.Bundle? savedState)
        {
            _preferences = await GetSharedPreferencesAsync("main");
            _preferences.Edit().PutInt("count", _preferences.GetInt("count") + 1).Apply();
        }

        protected internal override Task<string> OnDrawAsync() => Task.FromResult($"{_preferences.GetInt("count")}");
    }
}
