using AndroidActors.Actors.App;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Settings;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Providers.ProviderApps;

namespace AndroidActors.Tests.Providers;

public sealed class SettingsTests : FlowTest
{
    [Fact]
    public async Task The_provider_is_published_in_system_server_before_any_app_starts()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe));

        var flow = await DrainAsync(probe);

        Assert.InRange(flow.FindIndex(line => line.Contains("PublishContentProviders")), 1,
            flow.FindIndex(line => line.EndsWith("StartProcess", StringComparison.Ordinal)));
        Assert.Contains(
            "package=com.android.providers.settings process=system", await device.ShAsync("dumpsys activity providers"));
        Assert.Contains("protected package", await device.ErrorAsync("pm disable com.android.providers.settings"));
        Assert.Equal(
            "1", await device.ShAsync("am force-stop com.android.providers.settings; settings get global device_provisioned"));
    }

    [Fact]
    public async Task Settings_and_content_see_the_same_values_and_they_outlive_system_server()
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync("""
            settings put system 'a/b c' 'x y'
            settings --user 0 put secure other 1
            content insert --uri content://settings/system --bind name:s:n --bind value:i:1
            content update --uri content://settings/system --bind value:s:2 --where "name='n'"
            kill $(pidof system_server); sleep 10
            """);

        Assert.Equal(["a/b c=x y", "n=2"], await device.LinesAsync("settings list system"));
        Assert.Equal("Row: 0 name=n, value=2",
            await device.ShAsync("content query --uri content://settings/system/n --projection name:value"));
        Assert.Equal("Result: Bundle[{value=2}]",
            await device.ShAsync("content call --uri content://settings --method GET_system --arg n"));
        Assert.Equal(
            "Result: vnd.android.cursor.dir/global", await device.ShAsync("content gettype --uri content://settings/global"));
        Assert.Equal(["Deleted 1 rows", "Deleted 0 rows", "null"],
            await device.LinesAsync("settings delete system n; settings delete system n; settings get system n"));
    }

    [Theory]
    [InlineData("settings get nowhere a", "Invalid namespace 'nowhere'")]
    [InlineData("settings put system a", "Bad arguments")]
    [InlineData("settings get system a b", "Too many arguments")]
    [InlineData("settings put system font_scale big", "Invalid value: big for setting: font_scale")]
    [InlineData("settings put system user_rotation 4", "Invalid value: 4 for setting: user_rotation")]
    [InlineData("content query --uri content://settings/x", "Bad root path: x")]
    [InlineData("content delete --uri content://settings/system --where value=1", "Supported SQL")]
    public async Task Bad_input_is_refused(string command, string error)
    {
        await using var device = await TestDevice.StartAsync();

        Assert.Contains(error, await device.ErrorAsync(command));
        Assert.Equal("", await device.ShAsync("settings list system"));
    }

    [Theory]
    [InlineData(29, "", "system", "a.b was not granted  this permission: android.permission.WRITE_SETTINGS.")]
    [InlineData(22, "", "system", "^$")]
    [InlineData(22, "", "global", "writing to settings requires:android.permission.WRITE_SECURE_SETTINGS")]
    [InlineData(29, "pm grant a.b android.permission.WRITE_SECURE_SETTINGS;", "secure", "^$")]
    public async Task An_app_writes_only_with_the_tables_permission(int targetSdk, string grant, string table, string error)
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App(Main, targetSdk: targetSdk, before: """
            <uses-permission android:name="android.permission.WRITE_SETTINGS"/>
            <uses-permission android:name="android.permission.WRITE_SECURE_SETTINGS"/>
            """));

        Assert.Matches(error, await device.ErrorAsync(
            $"{grant} tap a.b; app content insert --uri content://settings/{table} --bind name:s:n --bind value:s:v"));
        Assert.Equal(error == "^$" ? "v" : null,
            await device.InAppAsync("a.b", context => new SettingsTable(table).GetStringAsync(context.ContentResolver, "n")));
    }

    [Fact]
    public async Task Observers_hear_of_a_change_and_not_of_the_same_value_again()
    {
        await using var device = await TestDevice.StartAsync(Client());
        await device.ShAsync("tap c.d; app content observe --uri content://settings/global/n");

        Assert.Equal(["Observer.onChange"],
            await device.CallbacksAsync("settings put global n 1; settings put global n 1; settings put global m 1"));
    }

    [Fact]
    public async Task System_services_hear_the_values_at_boot_and_each_change()
    {
        var heard = new List<SettingsChanged>();
        var row = ServiceTable.Row("listener", BootStage.Other, system => new Listener(system, heard), typeof(SettingsChanged));
        await using var device = await TestDevice.StartAsync(
            builder => builder.Plan = builder.Plan with { Services = builder.Plan.Services.Add(row) });
        var key = new SettingKey("secure", "n");

        await device.ShAsync("settings put secure n 1; settings put secure n 1; settings delete secure n");

        Assert.Null(heard[0].Key);
        Assert.Equal(
            ["1", null], heard.Where(change => change.Key == key).Select(change => change.Values.GetValueOrDefault(key)));
    }

    [Fact]
    public async Task Core_settings_reach_running_and_new_processes()
    {
        await using var device = await TestDevice.StartAsync(Client(), Client("e.f"));
        await device.ShAsync("tap c.d; settings put system time_12_24 24; settings put system other 1; tap e.f");

        foreach (var process in new[] { "c.d", "e.f" })
            Assert.Equal("Bundle[{time_12_24=24}]",
                await device.InAppAsync(process, context => Task.FromResult(context.CoreSettings.ToString())));
    }

    [Fact]
    public async Task Font_scale_and_rotation_drive_the_configuration_also_after_a_restart()
    {
        await using var device = await TestDevice.StartAsync(Client());
        await device.ShAsync("tap c.d");

        Assert.Contains("Main.onDestroy", await device.CallbacksAsync("settings put system font_scale 1.3"));
        Assert.Equal("landscape en-US font-scale=1.3 day",
            await device.ShAsync("settings put system user_rotation 3; kill $(pidof system_server); sleep 10; config"));
        Assert.Equal("Deleted 1 rows\nlandscape en-US font-scale=1 day",
            await device.ShAsync("settings delete system font_scale; config"));
        Assert.Equal(
            "font_scale=2.0\nuser_rotation=0", await device.ShAsync("config rotate; config font-scale 2; settings list system"));
        Assert.Equal("3", await device.ShAsync("wm set-user-rotation lock 3; settings get system user_rotation"));
    }

    [Fact]
    public async Task A_put_that_storage_refuses_fails_and_changes_nothing()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Plan = builder.Plan with
        {
            Storage = (identity, environment) => Spawn.SystemActor(() => new FullStorage(identity, environment)),
        });

        Assert.Contains("the disk is full", await device.ErrorAsync("settings put global n 1"));
        Assert.Equal("null", await device.ShAsync("settings get global n"));
    }

    private sealed class Listener(SystemContext system, List<SettingsChanged> heard) : SystemService(system)
    {
        protected override void OnMessage(object message) => heard.AddRange(new[] { message }.OfType<SettingsChanged>());
    }

    private sealed class FullStorage(ProcessIdentity identity, OsEnvironment environment)
        : DeviceActor(identity, environment), IStorage
    {
        public Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix) =>
            Task.FromResult(new Blob<ImmutableDictionary<string, object>>([]));

        public Task WriteAsync(string key, Blob<object?> value) =>
            key.StartsWith("settings/", StringComparison.Ordinal)
                ? throw new InvalidOperationException("the disk is full")
                : Task.CompletedTask;
    }
}
