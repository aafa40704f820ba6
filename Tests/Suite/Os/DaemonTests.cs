using System.Security;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Tests.Os;

/// <summary>servicemanager, logd, the property service and the zygote.</summary>
public sealed class DaemonTests : BinderTest
{
    private IServiceManager Services => Device.Device.Shell.ServiceManager;

    [Fact]
    public async Task A_service_is_found_and_listed_until_its_process_dies()
    {
        await ServeAsync(Slow(0));
        Assert.Null(await Services.CheckServiceAsync("extra"));
        await Services.AddServiceAsync("extra", Handle);
        await Services.AddServiceAsync("extra/part", Handle);
        Assert.Equal((Handle, Handle), (await Services.GetServiceAsync("extra"), await Services.CheckServiceAsync("extra/part")));
        Assert.Equal(["extra"],
            (await Services.ListServicesAsync()).Where(name => name.StartsWith("extra", StringComparison.Ordinal)));

        await Device.ShAsync($"am force-stop {A}");
        Assert.Null(await Services.CheckServiceAsync("extra"));
    }

    [Fact]
    public async Task A_replaced_service_does_not_go_with_the_process_that_had_it_before()
    {
        await ServeAsync(Slow(0));
        var successor = await OnAsync(B, () => Binder.Export<IRemote>(Slow(0)));
        await Services.AddServiceAsync("extra", Handle);
        await Services.AddServiceAsync("extra", successor);
        await Device.ShAsync($"am force-stop {A}");
        Assert.Equal(successor, await Services.CheckServiceAsync("extra"));
    }

    [Fact]
    public async Task Each_getService_waits_five_seconds_of_its_own()
    {
        await ServeAsync(Slow(0));
        var early = Services.GetServiceAsync("extra");
        await AdvanceAsync(4999);
        var late = Services.GetServiceAsync("extra");
        Assert.False(early.IsCompleted);
        await AdvanceAsync(1);
        Assert.True(early.IsCompleted);
        await Services.AddServiceAsync("extra", Handle);
        Assert.Equal((null, Handle), (await early, await late));
    }

    [Fact]
    public async Task An_app_may_not_add_a_service()
    {
        await ServeAsync(Slow(0));
        await Assert.ThrowsAsync<SecurityException>(() =>
            CallAsync(A, () => BinderThread.Required.Process.ServiceManager.AddServiceAsync("activity", Handle)));
        Assert.Equal("android.app.IActivityManager", (await Services.CheckServiceAsync("activity"))!.Descriptor);
    }

    [Theory]
    [InlineData("Main")]
    [InlineData("System")]
    [InlineData("Events")]
    [InlineData("Crash")]
    public async Task A_full_log_buffer_drops_its_own_oldest_entries(string name)
    {
        var (shell, buffer) = (Device.Device.Shell, Enum.Parse<LogBuffer>(name));
        LogBuffer[] others = [.. Enum.GetValues<LogBuffer>().Except([buffer])];
        var before = (await shell.Logd.ReadAsync(others, 0)).Entries;
        for (var i = 0; i < 1000; i++)
            shell.Log.Write(buffer, LogPriority.Info, "T", $"{i}".PadLeft(1020));

        var kept = (await shell.Logd.ReadAsync([buffer], 0)).Entries;
        Assert.Equal(Enumerable.Range(1000 - 256, 256), kept.Select(entry => int.Parse(entry.Text, null)));
        Assert.Equal(before.AsEnumerable(), (await shell.Logd.ReadAsync(others, 0)).Entries);
    }

    [Fact]
    public async Task An_apps_log_entry_has_its_identity_and_a_bounded_length()
    {
        await OnAsync(A, () => Log.Warn("Long", new string('x', 10_000)));
        var entry = (await Device.Device.Shell.Logd.ReadAsync([LogBuffer.Main], 0)).Entries.Single(entry => entry.Tag == "Long");
        Assert.Equal((await Device.ShAsync($"pidof {A}"), 10001, LogPriority.Warn), ($"{entry.Pid}", entry.Uid, entry.Priority));
        Assert.InRange(entry.Text.Length, 4000, 4068);
    }

    [Theory]
    [InlineData("ro.build.version.sdk 30", "read-only")]
    [InlineData("a..b 1", "single dots")]
    [InlineData(".a 1", "single dots")]
    [InlineData("'a b' 1", "letters")]
    [InlineData("'' 1", "letters")]
    [InlineData("debug.long éééééééééééééééééééééééééééééééééééééééééééééé", "91 bytes")]
    public async Task A_refused_property_names_the_cause_and_changes_nothing(string arguments, string cause)
    {
        var before = await Device.ShAsync("getprop");
        var result = await Device.TryAsync($"setprop {arguments}");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.Equal(before, await Device.ShAsync("getprop"));
    }

    [Fact]
    public async Task A_read_only_property_is_set_once_and_may_be_long()
    {
        var value = new string('x', 200);
        await Device.ShAsync($"setprop ro.mine {value}; setprop debug.most {value[..91]}");
        Assert.Equal(value, await Device.ShAsync("! setprop ro.mine other; getprop ro.mine"));
    }

    [Theory]
    [InlineData(10001, 10001, ForkRequest.ActivityThread, "only the system may ask")]
    [InlineData(2000, 10001, ForkRequest.ActivityThread, "only the system may ask")]
    [InlineData(1000, 0, ForkRequest.ActivityThread, "below 1000")]
    [InlineData(1000, 10001, "a.b.Main", "entry point a.b.Main")]
    public async Task The_zygote_refuses(int peer, int uid, string entryPoint, string cause)
    {
        var before = await Device.ShAsync("ps -A");
        var answers = await BareProcesses.ForkAsync(Device.Device, 1,
            request => request with { PeerUid = peer, Uid = uid, EntryPoint = entryPoint });
        Assert.Contains(cause, Assert.IsType<ForkFailed>(Assert.Single(answers)).Cause);
        Assert.Equal(before, await Device.ShAsync("ps -A"));
    }

    [Fact]
    public async Task The_zygote_forks_a_child_with_the_uid_and_name_asked_for()
    {
        var forked = (Forked)(await BareProcesses.ForkAsync(Device.Device, 1,
            request => request with { Uid = 10057, NiceName = "e.f:é x" }))[0];
        Assert.Matches($@"^u0_a57 +{await Device.ShAsync("pidof zygote")} e.f:é x$",
            await Device.ShAsync($"ps -p {forked.Pid} -o USER,PPID,NAME | tail -1"));
    }

    [Fact]
    public async Task A_process_that_nobody_asked_for_is_dropped_when_it_attaches()
    {
        await BareProcesses.ForkAsync(Device.Device, 1, request => request with { Environment = Device.Device.Host.Environment });
        await Device.ShAsync("logcat -d | grep 'No pending application record'");
        Assert.Equal(1, (await Device.TryAsync("pidof bare")).ExitCode);
    }
}
