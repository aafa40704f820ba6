using System.IO.Pipelines;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Logging;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

public class LogcatTests
{
    private static readonly LogEntry Sample = new(
        new DateTimeOffset(2020, 3, 4, 5, 6, 7, 89, 123, TimeSpan.Zero), LogBuffer.Main, LogPriority.Warn, 321, 10057, "Tag",
        "a\nb");

    [Theory]
    [InlineData("threadtime", "03-04 05:06:07.089   321   321 W Tag     : a\n03-04 05:06:07.089   321   321 W Tag     : b\n")]
    [InlineData("brief uid", "W/Tag     (10057:  321): a\nW/Tag     (10057:  321): b\n")]
    [InlineData("process", "W(  321) a  (Tag)\nW(  321) b  (Tag)\n")]
    [InlineData("tag", "W/Tag     : a\nW/Tag     : b\n")]
    [InlineData("thread", "W(  321:  321) a\nW(  321:  321) b\n")]
    [InlineData("raw color", "\e[38;5;166ma\e[0m\n\e[38;5;166mb\e[0m\n")]
    [InlineData("long year usec zone", "[ 2020-03-04 05:06:07.089123 +0000   321:  321 W/Tag      ]\na\nb\n\n")]
    [InlineData("long epoch", "[          1583298367.089   321:  321 W/Tag      ]\na\nb\n\n")]
    public void FormatsAreAndroids(string words, string expected) =>
        Assert.Equal(expected, new LogcatFormat(words.Split(' '), default, text => new FormatException(text)).Lines(Sample));

    [Theory]
    [InlineData("", "v1 i1 e2")]
    [InlineData("'*:I'", "i1 e2")]
    [InlineData("-s One", "v1 i1")]
    [InlineData("One:I '*:S'", "i1")]
    [InlineData("-s One:s,Two", "e2")]
    [InlineData("-t 2", "i1 e2")]
    [InlineData("-t 1 -s One", "")]
    [InlineData("-e '^[ve]' -m 1", "v1")]
    [InlineData("--pid=99 --regex 2", "e2")]
    [InlineData("--pid 98", "")]
    [InlineData("-T '2001-01-01 00:00:00.000'", "v1 i1 e2")]
    [InlineData("-T 4000000000.0", "")]
    public async Task OptionsSelectEntries(string options, string expected)
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync("logcat -c");
        device.Device.Shell.Log.Write(LogBuffer.Main, LogPriority.Verbose, "One", "v1");
        device.Device.Shell.Log.Write(LogBuffer.Main, LogPriority.Info, "One", "i1");
        device.Device.Shell.Log.Write(LogBuffer.Main, LogPriority.Error, "Two", "e2");
        Assert.Equal(expected, string.Join(' ', await device.LinesAsync($"logcat -db main -vraw {options}")));
    }

    [Fact]
    public async Task AFullBufferKeepsItsNewestEntriesAndSeveralBuffersAreAnnounced()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Configure("android.log.buffer-size = 4000B"));
        await device.ShAsync("logcat -c");
        for (var i = 1000; i < 3000; i++)
            device.Device.Shell.Log.Info("T", $"{i}");
        Assert.Equal(Enumerable.Range(2500, 500).Select(i => $"{i}").Prepend("--------- beginning of system"),
            await device.LinesAsync("logcat -d -v raw"));
    }

    [Theory]
    [InlineData("logcat", "virtual clock")]
    [InlineData("logcat -d -b nope", "unknown buffer nope")]
    [InlineData("logcat -d -v nope", "Invalid parameter 'nope'")]
    [InlineData("logcat -d A:x", "Invalid filter expression 'A:x'")]
    [InlineData("logcat -t noon", "'noon' is no count")]
    [InlineData("logcat -Z", "Unknown option")]
    public async Task MistakesAreNamed(string command, string cause)
    {
        await using var device = await TestDevice.StartAsync();
        var result = await device.TryAsync(command);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task BinaryEventsCarryTheirTagNumberAndTypedValues()
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync("logcat -c -b all");
        device.Device.Shell.Log.Event("am_schedule_service_restart", 0, "a", 1000L);
        using var output = new MemoryStream();
        await new DeviceShell(device.Device).Interpreter.RunAsync("logcat -d -B -b events", Stream.Null, output, output);
        var hex = Convert.ToHexString(output.ToArray());
        Assert.StartsWith("1A001C00" + "63000000" + "63000000", hex);
        Assert.EndsWith("02000000" + "D0070000" + "53750000" + "0303" + "0000000000" + "020100000061" + "01E803000000000000",
            hex);
    }

    [Fact]
    public async Task AFollowerGetsEachLaterEntryOnce()
    {
        await using var device = await new DeviceBuilder().StartAsync();
        var pipe = new Pipe();
        using var lines = new StreamReader(pipe.Reader.AsStream());
        var following = new DeviceShell(device).Interpreter
            .RunAsync("logcat -b main -v raw -m 300 -s T", Stream.Null, pipe.Writer.AsStream(), Stream.Null);
        for (var i = 0; i < 300; i++)
        {
            device.Shell.Log.Write(LogBuffer.Main, LogPriority.Info, "T", $"{i}");
            Assert.Equal($"{i}", await lines.ReadLineAsync());
        }
        Assert.Equal(0, await following);
    }
}
