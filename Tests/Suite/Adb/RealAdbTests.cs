using System.IO.Compression;
using AndroidActors.Tests.Packages.Parsing;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

/// <summary>The unmodified adb against the built command.</summary>
[Collection(nameof(ServedDevice))]
public sealed class RealAdbTests(ServedDevice served) : IDisposable
{
    private readonly Sample _files = new();

    public void Dispose() => _files.Dispose();

    [SkippableFact]
    public async Task TheDeviceIsListedWithItsModel()
    {
        var adb = await served.AdbAsync();
        Assert.Matches(@"127\.0\.0\.1:\d+ +device product:actors model:AndroidActors device:actors",
            await adb.RunAsync("devices", "-l"));
    }

    [SkippableFact]
    public async Task OnlyShellV2KeepsErrorsAndExitCodesApart()
    {
        var adb = await served.AdbAsync();
        const string Command = "echo out; echo err >&2; exit 7";
        Assert.Equal(new CliResult(7, "out\n", "err\n"), await adb.TryAsync("shell", Command));
        Assert.Equal(new CliResult(0, "out\nerr\n", ""), await adb.TryAsync("shell", "-x", Command));
        Assert.Equal(new CliResult(0, "out\nerr\n", ""), await adb.TryAsync("exec-out", Command));
    }

    [SkippableFact]
    public async Task AShellWithoutATerminalReadsCommandsAndTheirInputFromOneStream()
    {
        using var shell = (await served.AdbAsync()).Start("shell");
        await shell.Process.StandardInput.WriteAsync("read x\nhello\nfor i in 1 2\ndo echo $x$i\ndone\nwc -l\na\nb\n");
        Assert.Equal(new CliResult(0, "hello1\nhello2\n2\n", ""), await shell.FinishAsync());
    }

    [SkippableFact]
    public async Task ATerminalEchoesEditsRecallsAndInterrupts()
    {
        using var shell = (await served.AdbAsync()).Start("shell", "-tt");
        Assert.Equal("actors:/ $ ", await shell.ReadUntilAsync("$ "));
        Assert.Equal("echo é\b \bb\r\nb\r\nactors:/ $ ", await TypeAsync("echo é\u007fb\r", "$ "));
        Assert.Equal("echo b\r\nb\r\nactors:/ $ ", await TypeAsync("\e[A\r", "$ "));
        await TypeAsync("cd /sdcard; echo $((6*7)); sleep 1000\r", "42\r\n");
        Assert.Equal("^C\r\n130|actors:/sdcard $ ", await TypeAsync("\u0003", "$ "));
        Assert.Equal("wc -l\r\nx\r\n1\r\nactors:/sdcard $ ", await TypeAsync("wc -l\rx\r\u0004", "$ "));
        await TypeAsync("exit 3\r", "\n");
        Assert.Equal(3, (await shell.FinishAsync()).ExitCode);

        async Task<string> TypeAsync(string keys, string until)
        {
            await shell.Process.StandardInput.WriteAsync(keys);
            return await shell.ReadUntilAsync(until);
        }
    }

    [SkippableTheory]
    [InlineData("--streaming")]
    [InlineData("--no-streaming")]
    public async Task AnApkInstallsLaunchesAndUninstalls(string way)
    {
        var adb = await served.AdbAsync();
        // Its minSdk or its manifest may draw warnings, which must not hide the outcome from adb.
        Assert.Contains("Success", await adb.RunAsync("install", way, Outside.AppiumSettings));
        Assert.Contains("Success", await adb.RunAsync("install", way, "-r", Outside.AppiumSettings));
        Assert.Equal("Events injected: 1",
            await adb.RunAsync("shell", "monkey -p io.appium.settings -c android.intent.category.LAUNCHER 1"));
        await adb.RunAsync("shell", "until ps -A | grep -q 'io.appium.settings$'; do sleep 0.05; done");
        Assert.Equal("Success", await adb.RunAsync("uninstall", "io.appium.settings"));
        Assert.Equal("",
            await adb.RunAsync("shell", "pm list packages io.appium.settings; ls /data/local/tmp | grep settings; true"));
        var broken = await adb.TryAsync("install", way, _files.Write("broken.apk", "PK not a zip"));
        Assert.NotEqual(0, broken.ExitCode);
        Assert.Contains("Failure [INSTALL_PARSE_FAILED_NOT_APK", broken.Error + broken.Output);
    }

    [SkippableFact]
    public async Task SplitsInstallTogether()
    {
        var adb = await served.AdbAsync();
        var split = _files.Compile(Sample.Manifest("<activity android:name='.Extra' android:exported='true'/>",
            root: "package='a.b' split='extra'"), "extra.apk");
        Assert.Contains("must include a base package", (await adb.TryAsync("install-multiple", split)).Error);
        Assert.Equal("Success", await adb.RunAsync("install-multiple", _files.Compile(Sample.Manifest("")), split));
        Assert.Contains("Activity: a.b/.Extra", await adb.RunAsync("shell", "am start -W -n a.b/.Extra"));
    }

    [SkippableFact]
    public async Task AnApkOf500MegabytesInstallsWithoutBeingHeldInMemory()
    {
        var (adb, apk) = (await served.AdbAsync(), _files.Compile(Sample.Manifest("", root: "package='big.app'")));
        var manifest = Sample.Unzip(apk, "AndroidManifest.xml");
        using (var zip = new ZipArchive(File.Create(apk), ZipArchiveMode.Create))
        {
            using (var entry = zip.CreateEntry("AndroidManifest.xml").Open())
                entry.Write(manifest);
            using var assets = zip.CreateEntry("assets/film", CompressionLevel.NoCompression).Open();
            for (var (left, megabyte) = (500, new byte[1 << 20]); left > 0; left--)
                assets.Write(megabyte);
        }
        using var process = System.Diagnostics.Process.GetProcessById(served.Pid);
        var before = process.PeakWorkingSet64;
        Assert.Contains("Success", await adb.RunAsync("install", apk));
        process.Refresh();
        Assert.InRange(process.PeakWorkingSet64 - before, 0, 200 << 20);
    }

    [SkippableFact]
    public async Task FoldersArePushedAndPulledUnchanged()
    {
        var adb = await served.AdbAsync();
        _files.Write("up/a name/notes.txt", "one\ntwo\nthree\n");
        _files.Write("up/empty", "");
        File.Copy(Outside.ApiDemos, _files.PathOf("up/app.apk"));
        await adb.RunAsync("push", _files.PathOf("up"), "/sdcard/new/place");
        Assert.Equal("a name\napp.apk\nempty\none\nthree\n3 notes.txt",
            await adb.RunAsync("shell", "cd /sdcard/new/place; ls; cd a\\ *; head -1 notes.txt; tail -1 notes.txt; wc -l *.txt"));
        await adb.RunAsync("pull", "/storage/emulated/0/new/place", _files.PathOf("down"));
        foreach (var name in (string[])["a name/notes.txt", "empty", "app.apk"])
            Assert.True(File.ReadAllBytes(_files.PathOf($"up/{name}"))
                .AsSpan().SequenceEqual(File.ReadAllBytes(_files.PathOf($"down/{name}"))), name);
    }

    [SkippableFact]
    public async Task NoPathReachesTheHost()
    {
        var (adb, secret) = (await served.AdbAsync(), _files.Write("AndroidManifest.xml", Sample.Manifest("")));
        foreach (var path in (string[])[secret, $"/sdcard/../../..{secret}"])
        {
            Assert.Contains("No such file", (await adb.TryAsync("shell", $"cat '{path}'")).Error);
            Assert.Contains("Can't open file", (await adb.TryAsync("shell", $"pm install '{path}'")).Output);
            Assert.NotEqual(0, (await adb.TryAsync("pull", path, _files.PathOf("got"))).ExitCode);
            var pushed = await adb.TryAsync("push", secret, path + ".copy");
            Assert.Contains("Read-only file system", pushed.Error + pushed.Output);
        }
        Assert.Equal([secret], Directory.GetFiles(_files.Root));
    }

    [SkippableFact]
    public async Task SeveralClientsFollowTheLogWhileOthersWork()
    {
        var adb = await served.AdbAsync();
        await adb.RunAsync("logcat", "-c");
        await adb.RunAsync("shell", "log -t Mine old; log -t Mine last");
        using Cli all = adb.Start("logcat", "-v", "tag", "-b", "main", "Mine:I", "*:S"),
            warnings = adb.Start("logcat", "-v", "brief", "--pid=99", "*:W");
        await all.ReadUntilAsync("I/Mine    : old\nI/Mine    : last\n");
        Assert.Equal("last", await adb.RunAsync("logcat", "-d", "-b", "main", "-v", "raw", "--pid", "99", "-T", "1"));
        await adb.RunAsync("shell", "log -p d -t Mine quiet; log -p w -t Mine loud");
        Assert.Equal("W/Mine    : loud\n", await all.ReadUntilAsync("\n"));
        Assert.DoesNotContain("last", await warnings.ReadUntilAsync("W/Mine    (   99): loud\n"));
        Assert.EndsWith("\u0005Mine\0loud\0", await adb.RunAsync("exec-out", "logcat -B -d -b main --pid=99"),
            StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("reboot")]
    [InlineData("shell reboot")]
    public async Task ARebootDropsTheConnectionAndKeepsTheFiles(string command)
    {
        var adb = await served.AdbAsync();
        var before = await adb.RunAsync("shell", "echo kept > /sdcard/kept; pidof system_server");
        using var follower = adb.Start("logcat");
        await follower.ReadUntilAsync("\n");
        await adb.TryAsync(command.Split(' '));
        await follower.FinishAsync();
        await adb.RunAsync("wait-for-device");
        Assert.NotEqual(before, await adb.RunAsync("shell", "pidof system_server"));
        Assert.Equal("1\nkept", await adb.RunAsync("shell", "getprop sys.boot_completed; cat /sdcard/kept"));
    }

    [SkippableTheory]
    [InlineData("root", "root")]
    [InlineData("jdwp", "jdwp")]
    [InlineData("reverse --remove-all", "reverse")]
    [InlineData("reboot recovery", "reboot:recovery")]
    public async Task AnUnsupportedServiceIsRefusedByName(string command, string service)
    {
        var result = await (await served.AdbAsync()).TryAsync(command.Split(' '));
        Assert.Contains($"the adb service '{service}' is not supported", result.Output + result.Error);
    }
}
