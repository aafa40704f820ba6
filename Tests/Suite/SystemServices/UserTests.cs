using System.Collections.Concurrent;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class UserTests
{
    private const string Second = "pm create-user Ann; pm install-existing --user 10 a.b";
    private const string Camera = "android.permission.CAMERA";

    private static Task<TestDevice> StartAsync() => TestDevice.StartAsync(TestDevice.App(
        $"""
        <activity android:name=".Main" android:exported="true">{TestDevice.Icon}</activity>
        <activity android:name=".One" android:exported="true">{View}</activity>
        <activity android:name=".Two" android:exported="true">{View}</activity>
        <service android:name=".Work" android:exported="true"/>
        <service android:name=".Early" android:exported="true" android:directBootAware="true"/>
        <provider android:name=".Rows" android:authorities="a.b" android:exported="true"/>
        <receiver android:name=".Hear" android:exported="true" android:directBootAware="true"></receiver>
        """,
        targetSdk: 25,
        before: $"""<uses-permission android:name="{Camera}"/>"""));

    private static string View => """
        <intent-filter><action android:name="a.b.SEE"/><category android:name="android.intent.category.DEFAULT"/></intent-filter>
        """;

    [Theory]
    [InlineData("pm list users", "Users:\n\tUserInfo{0:Owner:13} running\n\tUserInfo{10:Ann:0}")]
    [InlineData("am switch-user 10; am get-current-user; pm list users | grep Ann", "10\n\tUserInfo{10:Ann:10} running")]
    [InlineData("pm list packages -U --user 10 a.b", "package:a.b uid:1010001")]
    [InlineData("pm create-user Bo; pm list packages -3 --user 11", "Success: created user id 11")]
    [InlineData("pm remove-user 10; pm create-user Bo", "Success: removed user\nSuccess: created user id 11")]
    [InlineData("pm uninstall --user 0 a.b; pm list packages -3; pm list packages -3 --user 10", "Success\npackage:a.b")]
    [InlineData("pm uninstall --user 10 a.b; pm list packages -3 --user 10; pm list packages -3", "Success\npackage:a.b")]
    [InlineData("pm uninstall a.b; pm list packages -3 --user 10; pm list packages -3", "Success")]
    [InlineData("pm disable-user --user 10 a.b | wc -l; pm list packages -d; pm list packages -d --user 10", "1\npackage:a.b")]
    [InlineData("tap a.b; dumpsys package a.b | grep -o 'stopped=[a-z]*'", "stopped=false\nstopped=true")]
    [InlineData("settings put --user 10 secure x 1; settings get secure x; am switch-user 10; settings get secure x", "null\n1")]
    [InlineData("settings put --user 10 global x 1; settings get global x; settings get --user 10 global x", "1\n1")]
    public async Task Each_user_has_its_own_state(string commands, string output)
    {
        await using var device = await StartAsync();
        await device.ShAsync(Second);
        Assert.Equal(output, await device.ShAsync(commands));
    }

    [Fact]
    public async Task The_reasons_of_a_broadcast_to_all_users_tell_them_apart()
    {
        await using var device = await StartAsync();

        var why = await device.ShAsync($"{Second}; am start-user 10; am broadcast --user all -n a.b/.Hear; why");

        Assert.Contains("a.b/.Hear got it", why);
        Assert.Contains("a.b/.Hear of user 10 got it", why);
    }

    [Fact]
    public async Task The_configuration_follows_the_current_users_settings()
    {
        await using var device = await StartAsync();
        var upright = await device.ShAsync("config");
        await device.ShAsync($"{Second}; settings put --user 10 system user_rotation 1");
        Assert.Equal(upright, await device.ShAsync("config"));
        Assert.Contains("landscape", await device.ShAsync("am switch-user 10; config"));
        Assert.Equal(upright, await device.ShAsync("am switch-user 0; config"));
    }

    [Fact]
    public async Task A_switch_hides_one_users_tasks_and_shows_the_others_as_they_were_left()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"{Second}; tap a.b; app start -n a.b/.One");
        Assert.Contains("One.onStop", await device.CallbacksAsync("am switch-user 10"));
        Assert.Equal("", await device.ShAsync("expect top home; recents"));
        await device.ShAsync("tap a.b");
        Assert.Equal("[Main]", await device.StacksAsync());
        Assert.Contains("\"id\":1000002,", await device.ShAsync("tasks --json"));
        Assert.Equal(["u0_a1", "u10_a1"], await OwnersAsync(device));
        await device.ShAsync("am switch-user 0; expect top One; expect tasks '[One Main]'");
        Assert.Contains("STOPPED      a.b/.Main", await device.ShAsync("tasks --user 10"));
    }

    [Fact]
    public async Task A_start_for_a_background_user_is_shown_only_after_a_switch()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"{Second}; am start-user 10; am start --user 10 -n a.b/.Main; expect top home");
        Assert.Empty(await OwnersAsync(device));
        await device.ShAsync("am switch-user 10; expect top Main; app finish; expect top home");
    }

    [Fact]
    public async Task Only_direct_boot_aware_components_start_while_locked_and_none_while_stopped()
    {
        await using var device = await StartAsync();
        async Task<bool> StartsAsync(string name) =>
            (await device.TryAsync($"am start-service --user 10 -n a.b/.{name}")).ExitCode == 0;
        await device.ShAsync(Second);
        Assert.Equal((false, false), (await StartsAsync("Early"), await StartsAsync("Work")));
        Assert.EndsWith("RUNNING_LOCKED", await device.ShAsync("am start-user --locked 10; am get-started-user-state 10"));
        Assert.Equal((true, false), (await StartsAsync("Early"), await StartsAsync("Work")));
        Assert.Contains("user 10 is locked", await device.ShAsync("why"));
        await device.ShAsync("am unlock-user 10");
        Assert.True(await StartsAsync("Work"));
    }

    [Fact]
    public async Task An_app_can_ask_for_its_users_state()
    {
        await using var device = await StartAsync();
        Task<(int, bool, bool)> AskAsync() => device.InAppAsync("a.b", async app =>
            (app.UserManager.UserId, await app.UserManager.IsUserUnlockedAsync(), await app.UserManager.IsUserForegroundAsync()));
        await device.ShAsync($"{Second}; am start-user --locked 10; am start-service --user 10 -n a.b/.Early");
        Assert.Equal((10, false, false), await AskAsync());
        await device.ShAsync("am switch-user 10");
        Assert.Equal((10, true, true), await AskAsync());
    }

    [Fact]
    public async Task A_stop_ends_the_users_processes_for_good_and_nobody_elses()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"{Second}; tap a.b; am switch-user 10; tap a.b; app start-service -n a.b/.Work; am switch-user 0");
        Assert.Equal("", await device.ShAsync("am stop-user -w 10; sleep 5m; tasks --user 10; expect top Main"));
        Assert.Equal(["u0_a1"], await OwnersAsync(device));
        Assert.DoesNotContain("u10_", await device.ShAsync("ps"));
    }

    [Fact]
    public async Task The_user_broadcasts_are_sent_in_Androids_order()
    {
        var sent = new ConcurrentQueue<string>();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = delivery =>
        {
            if (delivery.Message is Transaction call && call.Data.Values is [BroadcastRequest request, ..]
                && delivery.Sender.Path.Name == "user")
                sent.Enqueue($"{request.Intent.Action!.Split('.')[^1]}:{request.User}");
        });
        await device.ShAsync("pm create-user Ann; am switch-user 10; am switch-user 0; pm remove-user 10");
        Assert.Equal(
            "USER_ADDED:-1 USER_STARTED:10 USER_BACKGROUND:0 USER_FOREGROUND:10 USER_SWITCHED:-1 USER_STARTING:-1 "
            + "LOCKED_BOOT_COMPLETED:10 USER_UNLOCKED:10 USER_INITIALIZE:10 BOOT_COMPLETED:10 "
            + "USER_BACKGROUND:10 USER_FOREGROUND:0 USER_SWITCHED:-1 "
            + "USER_STOPPING:-1 ACTION_SHUTDOWN:10 USER_STOPPED:-1 USER_REMOVED:-1",
            string.Join(' ', sent));
    }

    [Theory]
    [InlineData("--user 10", "u10_a1")]
    [InlineData("", "u0_a1")]
    [InlineData("--user all", "u0_a1 u10_a1")]
    public async Task A_broadcast_reaches_only_the_users_that_it_is_for(string option, string owners)
    {
        await using var device = await StartAsync();
        await device.ShAsync($"{Second}; am start-user 10; am broadcast {option} -n a.b/.Hear");
        Assert.Equal(owners.Split(' '), await OwnersAsync(device));
    }

    [Fact]
    public async Task Providers_permissions_and_the_choosers_always_are_per_user()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"{Second}; am switch-user 10; pm grant --user 10 a.b {Camera}");
        await device.ShAsync("content insert --user 10 --uri content://a.b/t --bind n:s:x");
        Assert.Contains("n=x", await device.ShAsync("content query --user 10 --uri content://a.b/t"));
        Assert.Equal("No result found.", await device.ShAsync("content query --uri content://a.b/t"));
        await device.ShAsync("am start -a a.b.SEE; chooser pick a.b/.Two --always; expect top Two");
        Assert.True(await device.InAppAsync("com.android.systemui", app => app.CheckPermissionAsync(Camera, 1010001)));
        Assert.False(await device.InAppAsync("com.android.systemui", app => app.CheckPermissionAsync(Camera, 10001)));
        await device.ShAsync("expect resolve Two -a a.b.SEE; am switch-user 0; expect resolve chooser -a a.b.SEE");
    }

    [Fact]
    public async Task Users_outlast_a_reboot_and_a_removed_one_leaves_nothing_to_the_next_of_its_id()
    {
        await using var device = await StartAsync();
        const string State = "settings get --user 10 secure x; pm list packages -3 -d --user 10";
        await device.ShAsync($"{Second}; settings put --user 10 secure x 1; pm disable-user --user 10 a.b");
        await device.ShAsync("am switch-user 10; reboot");
        Assert.Equal("0\n1\npackage:a.b", await device.ShAsync($"am get-current-user; {State}"));
        await device.ShAsync("pm remove-user 10; reboot");
        Assert.Equal("Success: created user id 10\nnull", await device.ShAsync($"pm create-user Bo; {State}"));
    }

    [Fact]
    public async Task A_switch_stops_the_user_that_was_left_longest_ago_when_too_many_run()
    {
        await using var device = await StartAsync();
        await device.ShAsync("pm create-user A; pm create-user B; pm create-user C");
        await device.ShAsync("am switch-user 10; am switch-user 11; am switch-user 10; am switch-user 12");
        Assert.Equal("\tUserInfo{11:B:10}", await device.ShAsync("pm list users | grep UserInfo | grep -v running"));
        Assert.Contains("already has 4 users", (await device.TryAsync("pm create-user D")).Error);
    }

    [Theory]
    [InlineData("am start --user 11 -n a.b/.Main", "user 11 does not exist")]
    [InlineData("settings get --user 11 secure x", "user 11 does not exist")]
    [InlineData("am start --user all -n a.b/.Main", "not modelled")]
    [InlineData("pm path --user x a.b", "Bad user number")]
    [InlineData("am switch-user 11", "Unknown user 11")]
    [InlineData("am stop-user 0", "system user")]
    [InlineData("am switch-user 10; pm remove-user 10", "current user")]
    [InlineData("pm create-user --managed Work", "not modelled")]
    [InlineData("app start --user 10 -n a.b/.Main", "its own user")]
    public async Task What_cannot_be_done_is_refused_with_its_cause(string commands, string cause)
    {
        await using var device = await StartAsync();
        var result = await device.TryAsync($"{Second}; {commands}");
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    private static async Task<string[]> OwnersAsync(TestDevice device) =>
    [
        .. (await device.LinesAsync("ps -o USER,NAME")).Where(line => line.EndsWith(" a.b", StringComparison.Ordinal))
            .Select(line => line.Split(' ')[0]).Order(StringComparer.Ordinal),
    ];
}
