using AndroidActors.Actors.Os;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Boot;

public sealed class InitTests
{
    private const string Zygote = "service zygote /system/bin/app_process --zygote --start-system-server\n";

    [Fact]
    public async Task Triggers_wait_in_line_and_property_triggers_begin_after_those_of_late_init()
    {
        await using var device = await RcFolder.BootAsync(RcFolder.Boots + """
                trigger second
                trigger first
                setprop order ${order}L
            on property:early=1
                setprop order ${order}P
            on first
                setprop order ${order}1
            on second && property:early=1
                trigger third
                setprop order ${order}2
            on second && property:early=0
                setprop order never
            on third
                setprop order ${order}3
            on early-init
                setprop early 1
                setprop order E
            on property:a=* && property:b=1
                setprop order ${order}+${a}
            """);
        Assert.Equal("EL21P3", await device.ShAsync("getprop order"));
        Assert.Equal("EL21P3+x+y",
            await device.ShAsync("setprop b 1; setprop a x; setprop a y; setprop b 0; setprop a z; getprop order"));
    }

    [Fact]
    public async Task What_needs_a_kernel_or_a_program_is_reported_and_leaves_the_host_alone()
    {
        using var host = new RcFolder();
        var victim = host.Write("victim", "kept");
        await using var device = await RcFolder.BootAsync(RcFolder.Boots + $"""
                write "{victim}" lost
                mkdir "{host.Path}/made"
                exec -- /bin/rm "{victim}"
                wait_for_prop never 1
                class_start default
                start nobody
            service remover /bin/rm "{victim}"
            """);
        var skipped = await device.LinesAsync("boot --skipped");
        Assert.Equal([3, 4, 5, 6, 7],
            skipped.Where(line => line.Contains("not modelled")).Select(line => line["init.rc:".Length] - '0'));
        Assert.Equal("init.rc:8: start nobody: service nobody not found", skipped[^1]);
        Assert.Contains("/bin/rm, is not modelled", (await device.TryAsync("start remover")).Error);
        Assert.Equal("kept", await File.ReadAllTextAsync(Assert.Single(Directory.GetFileSystemEntries(host.Path))));
    }

    [Theory]
    [InlineData("on boot\n start zygote", "did not start the service 'zygote'")]
    [InlineData("service zygote /bin/true", "no service that runs app_process")]
    [InlineData(RcFolder.Boots + "service sm /bin/servicemanager", "servicemanager is not running")]
    [InlineData("on init\n setprop a 1\n trigger init\n trigger init", "goes round in circles")]
    [InlineData("on init\n setprop sys.powerctl reboot", "goes round in circles")]
    [InlineData("on init\n setprop sys.powerctl shutdown", "was shut down")]
    public async Task A_script_that_cannot_boot_says_why(string script, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<DeviceException>(() => RcFolder.BootAsync(script))).Message);

    [Theory]
    [InlineData("stop", "the zygote was stopped", "start")]
    [InlineData("setprop sys.powerctl shutdown", "the device was shut down", "reboot")]
    [InlineData("stop servicemanager", "servicemanager was stopped", "reboot")]
    [InlineData("stop servicemanager; start servicemanager", "servicemanager was stopped", "reboot")]
    [InlineData("stop servicemanager; stop", "the zygote was stopped", "reboot")]
    public async Task A_missing_service_is_explained_with_the_cause_and_the_cure(string commands, string cause, string cure)
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"{commands}; sleep 60");
        Assert.Matches($"The runtime is down: {cause}.* It needs '{cure}'", (await device.TryAsync("pm list packages")).Error);
        Assert.Contains("package:android", await device.ShAsync($"{cure}; pm list packages"));
    }

    [Theory]
    [InlineData("system_server")]
    [InlineData("servicemanager")]
    public async Task A_runtime_that_will_come_back_is_not_called_down(string victim)
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"kill $(pidof system_server); sleep 5; kill $(pidof {victim})");
        Assert.DoesNotContain("is down", (await device.TryAsync("pm list packages")).Error);
        Assert.Contains("package:android", await device.ShAsync("sleep 10; pm list packages"));
    }

    [Fact]
    public async Task A_stopped_runtime_stays_down_until_it_is_started_and_keeps_packages_and_properties()
    {
        await using var device =
            await TestDevice.StartAsync(TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>"""));
        Assert.Equal("stopped", await device.ShAsync("tap a.b; setprop my.own 1; stop; sleep 60; getprop init.svc.zygote"));
        Assert.Equal(1, (await device.TryAsync("pidof zygote system_server a.b")).ExitCode);
        Assert.Contains("not up: the zygote was stopped", await device.ShAsync("boot"));
        Assert.Equal("running\n1", await device.ShAsync("start; tap a.b; getprop init.svc.zygote; getprop my.own"));
        Assert.Equal("[Main]", await device.StacksAsync());
    }

    [Fact]
    public async Task Onrestart_runs_after_a_death_or_a_restart_but_not_after_a_stop()
    {
        await using var device =
            await RcFolder.BootAsync(RcFolder.Boots + Zygote + " onrestart setprop count ${count:-x}x\n restart_period 20");
        Assert.Equal("xx\nrestarting",
            await device.ShAsync("kill $(pidof system_server); sleep 19; getprop count; getprop init.svc.zygote"));
        Assert.Equal("running", await device.ShAsync("sleep 1; getprop init.svc.zygote"));
        Assert.Equal("xxx", await device.ShAsync("setprop ctl.restart zygote; sleep 20; stop; start; getprop count"));
    }

    [Fact]
    public async Task A_oneshot_service_is_not_restarted_and_a_disabled_one_waits_for_enable()
    {
        await using var device = await RcFolder.BootAsync(RcFolder.Boots + """
                class_start extra
            on property:go=1
                enable second
            on property:go=2
                class_start extra
            service second /system/bin/app_process32 --zygote
                class extra
                disabled
                oneshot
            """);
        Assert.Equal(1, (await device.TryAsync("pidof second")).ExitCode);
        Assert.Equal("running", await device.ShAsync("setprop go 1; getprop init.svc.second"));
        Assert.Equal("stopped", await device.ShAsync("kill $(pidof second); sleep 60; setprop go 2; getprop init.svc.second"));
    }

    [Fact]
    public async Task The_fifth_exit_of_a_critical_service_in_four_minutes_halts_the_device_until_a_reboot()
    {
        await using var device = await TestDevice.StartAsync();
        const string Kill = "kill $(pidof servicemanager); sleep 5; ";
        var before = await device.ShAsync("pidof system_server");
        await device.ShAsync($"{Kill}{Kill}{Kill}{Kill} sleep 240; {Kill}{Kill}{Kill}{Kill} pm list packages");
        Assert.NotEqual(before, await device.ShAsync("pidof system_server"));

        Assert.Contains("critical process 'servicemanager' exited 4 times in 4 minutes", await device.ShAsync($"{Kill} boot"));
        Assert.Contains("Only 'reboot'", (await device.TryAsync("start")).Error);
        Assert.Equal("1", await device.ShAsync("reboot; getprop sys.boot_completed"));
    }

    [Fact]
    public async Task A_reboot_clears_the_log_and_all_but_the_persistent_properties()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App(""));
        await device.ShAsync("log before; setprop persist.a 1; setprop b 2; setprop ro.c 3");
        Assert.Contains("set only once", (await device.TryAsync("setprop ro.c 4")).Error);
        Assert.Equal("1\nnone\n4\n1", await device.ShAsync(
            "reboot; setprop ro.c 4; getprop persist.a; getprop b none; getprop ro.c; getprop sys.boot_completed"));
        var log = await device.LinesAsync("logcat -d -b all -v raw");
        Assert.DoesNotContain("before", log);
        Assert.StartsWith("processing action (init)", log[1]);
        Assert.Contains("package:a.b", await device.LinesAsync("pm list packages"));
    }

    [Fact]
    public async Task A_persistent_property_that_cannot_be_written_keeps_its_value()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Plan = builder.Plan with
        {
            Storage = (identity, environment) => Spawn.SystemActor(() => new NoRoomForProperties(identity, environment)),
        });
        Assert.Contains("the disk is full", (await device.TryAsync("setprop persist.a 1")).Error);
        Assert.Equal("", await device.ShAsync("getprop persist.a"));
    }

    [Theory]
    [InlineData("stop nobody", "service nobody not found")]
    [InlineData("reboot recovery", "'recovery' is not modelled")]
    [InlineData("setprop sys.powerctl reboot,bootloader", "'bootloader' is not modelled")]
    [InlineData("setprop sys.powerctl nap", "reboot or shutdown")]
    [InlineData("setprop ctl.sigstop_on zygote", "not modelled")]
    [InlineData("boot -x", "-x")]
    public async Task A_request_that_init_cannot_follow_is_refused(string command, string error)
    {
        await using var device = await TestDevice.StartAsync();
        Assert.Contains(error, (await device.TryAsync(command)).Error);
        Assert.Equal("running", await device.ShAsync("getprop init.svc.zygote"));
    }

    private sealed class NoRoomForProperties(ProcessIdentity identity, OsEnvironment environment)
        : DeviceActor(identity, environment), IStorage
    {
        public Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix) =>
            Task.FromResult(new Blob<ImmutableDictionary<string, object>>([]));

        public Task WriteAsync(string key, Blob<object?> value) =>
            key.Contains("persist.") ? throw new StorageException("the disk is full") : Task.CompletedTask;
    }
}
