using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Tests.Packages.Parsing;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

public class DeviceFileTests
{
    private static readonly string PutManifest =
        $"cd /data/local/tmp; echo '{Sample.Manifest("", root: "package=\"a.b\"")}' > m.xml";

    [Theory]
    [InlineData("cd /sdcard; echo a > f; echo b >> ./f; cat /storage/emulated/0/f < /dev/null", "a b")]
    [InlineData("cd /data/local/tmp; mkdir -p x/y; touch x/y/z x/.h; ls -R x; ls -AF x", "x: y x/y: z .h y/")]
    [InlineData("cd /sdcard/Music; (cd ..; pwd); pwd; sh -c pwd; cd ../../..; pwd", "/sdcard /sdcard/Music /sdcard/Music /")]
    [InlineData("cd /sdcard/Music; touch a.x b.x c; rm *.x; rm -f gone; echo ../Mu*/*; [ -f c ] && echo yes", "../Music/c yes")]
    [InlineData("cd /sdcard; mkdir d; echo a > d/f; rm -r d; ls -d D*", "DCIM Download")]
    [InlineData("cd /sdcard; echo kept > f; { rm f; cat; } < f", "kept")]
    public async Task CommandsAndRedirectionsShareOneTree(string commands, string expected)
    {
        await using var device = await TestDevice.StartAsync();
        Assert.Equal(expected, string.Join(' ', await device.LinesAsync(commands)));
    }

    [Theory]
    [InlineData("echo a > /f", "can't create /f: Read-only file system")]
    [InlineData("mkdir /data/x", "mkdir: '/data/x': Permission denied")]
    [InlineData("rm -r /sdcard", "Read-only file system")]
    [InlineData("mkdir /sdcard/DCIM", "File exists")]
    [InlineData("mkdir /sdcard/a/b", "No such file or directory")]
    [InlineData("rm /sdcard/DCIM", "rm: /sdcard/DCIM: Is a directory")]
    [InlineData("cat /sdcard", "cat: /sdcard: Is a directory")]
    [InlineData("touch /sdcard/f; ls /sdcard/f/g", "Not a directory")]
    [InlineData("cd /etc", "cd: /etc: No such file or directory")]
    [InlineData("cd /sdcard; echo */../*/../*/../*/../*/../*/../*/../*/../*/../*", "the matching paths are longer")]
    [InlineData("touch /sdcard/1 /sdcard/2 /sdcard/3", "android.files.max-entries is 7")]
    [InlineData("getprop > /sdcard/f", "No space left on device (android.files.capacity is 50 bytes)")]
    public async Task RefusalsNameTheirCause(string commands, string cause)
    {
        await using var device =
            await TestDevice.StartAsync(builder => builder.Configure("android.files { capacity = 50B, max-entries = 7 }"));
        var result = await device.TryAsync(commands);
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public void ALargeFileSpillsUnderAnOpaqueNameUntilItIsGone()
    {
        var bytes = new byte[200_000];
        new Random(1).NextBytes(bytes);
        using var files = new DeviceFiles(1 << 20, 10, () => default);
        using (var file = files.OpenWrite("/sdcard/secret name", append: false))
        {
            foreach (var chunk in bytes.Chunk(7000))
                file.Write(chunk);
        }
        Assert.Equal(bytes, File.ReadAllBytes(Path.Combine(files.Store.Folder!, "1")));
        using (var reader = new BinaryReader(files.OpenRead("/sdcard/secret name")))
        {
            files.Remove("/sdcard/secret name", recursive: false);
            Assert.Equal(bytes, reader.ReadBytes(bytes.Length + 1));
        }
        Assert.Empty(Directory.GetFiles(files.Store.Folder!));
        Assert.Equal(0, files.Store.Used);
    }

    [Theory]
    [InlineData("pm install m.xml")]
    [InlineData("cat m.xml | pm install -S $(wc -c < m.xml)")]
    [InlineData("pm install-create -r; pm install-write 1 base m.xml; pm install-write 1 base m.xml; pm install-commit 1")]
    public async Task AnAppInstallsFromTheDeviceAndLeavesNothingStaged(string commands)
    {
        await using var device = await TestDevice.StartAsync();
        Assert.EndsWith("Success\npackage:a.b",
            await device.ShAsync($"{PutManifest}; {commands}; rm m.xml; pm list packages -3"));
        Assert.Equal(0, DeviceFiles.Of(device.Device).Store.Used);
    }

    [Theory]
    [InlineData("pm install -S 999 < m.xml", "INSTALL_FAILED_INVALID_APK: The input ended after")]
    [InlineData("pm install -S 2000000", "INSTALL_FAILED_INSUFFICIENT_STORAGE")]
    [InlineData("pm install -S 5000000000", "larger than the limit of 4095 MB")]
    [InlineData("pm install -", "must specify a APK size")]
    [InlineData("pm install-create; pm install-commit 1", "An install takes 1 to 256 APKs, not 0")]
    [InlineData("pm install-create; pm install-write 1 base m.xml; pm install-abandon 1; pm install-commit 1",
        "no access to session 1")]
    public async Task ABrokenInstallIsExplainedAndLeavesNothingStaged(string commands, string cause)
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Configure("android.files.capacity = 1MiB"));
        var result = await device.TryAsync($"{PutManifest}; {commands}");
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(cause, result.Output + result.Error);
        Assert.Equal("", await device.ShAsync("rm m.xml; pm list packages -3"));
        Assert.Equal(0, DeviceFiles.Of(device.Device).Store.Used);
    }
}
