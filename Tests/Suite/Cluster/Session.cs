using System.Globalization;
using System.Text.Json;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

/// <summary>A row of <c>nodes --json</c>.</summary>
internal sealed record NodeRow(string Name, int OsPid, bool SystemServer, string[] Processes, string Address);

/// <summary>The built command's <c>run</c>, fed one line at a time, with the app a.b installed.</summary>
internal sealed class Session : IDisposable
{
    /// <summary>Leaves "draft" in a stopped Main, below a resumed Detail.</summary>
    public const string TypeAndCover = "tap a.b && input text draft && app start -n a.b/.Detail";

    private const string EndMark = "-- exit code ";
    private const string Manifest = $"""
        <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="a.b">
          <uses-sdk android:targetSdkVersion="29"/>
          <application>
            <activity android:name=".Main" android:exported="true">{TestDevice.Icon}</activity>
            <activity android:name=".Detail" android:exported="true"/>
            <activity android:name=".Far" android:exported="true" android:process=":far"/>
            <activity android:name=".Alone" android:exported="true" android:process=":alone" android:launchMode="singleInstance"/>
            <service android:name=".Work" android:process=":work"/>
            <service android:name=".Spare" android:process=":spare"/>
          </application>
        </manifest>
        """;

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private Session(Cli cli) => Cli = cli;

    public Cli Cli { get; }

    public static Task<Session> StartAsync(params string[] options) => StartAsync(Cli.Start, options);

    public static async Task<Session> StartAsync(Func<string[], Cli> start, params string[] options)
    {
        using var scratch = new Scratch();
        var session =
            new Session(start(["run", "--keep-going", "--install", scratch.Write("app.xml", Manifest), .. options, "-"]));
        try
        {
            await session.ShAsync("true");
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    /// <summary>The output has standard error in it.</summary>
    public async Task<(int ExitCode, string Output)> TryAsync(string commands)
    {
        await Cli.SendAsync($"{{ {commands}; }} 2>&1; echo \"{EndMark}$?\"");
        List<string> lines = [];
        while (await Cli.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(EndMark, StringComparison.Ordinal))
                return (int.Parse(line[EndMark.Length..], CultureInfo.InvariantCulture), string.Join('\n', lines));
            lines.Add(line);
        }
        throw new InvalidOperationException($"The command ended during '{commands}': {await Cli.FinishAsync(endInput: false)}");
    }

    public async Task<string> ShAsync(string commands)
    {
        var (exitCode, output) = await TryAsync(commands);
        Assert.True(exitCode == 0, $"'{commands}' exited with {exitCode}: {output}");
        return output;
    }

    public async Task<NodeRow[]> NodesAsync() => JsonSerializer.Deserialize<NodeRow[]>(await ShAsync("nodes --json"), Json)!;

    public async Task<NodeRow> NodeOfAsync(string process) =>
        Assert.Single(await NodesAsync(), node =>
            process == "system_server" ? node.SystemServer : node.Processes.Contains(process));

    /// <summary>The pid of each process by its name. It fails if two processes share either.</summary>
    public async Task<Dictionary<string, int>> PidsAsync()
    {
        var rows = (await ShAsync("ps -A -o PID,NAME")).Split('\n').Skip(1)
            .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var pids = rows.ToDictionary(row => row[1], row => int.Parse(row[0], CultureInfo.InvariantCulture));
        Assert.Distinct(pids.Values);
        return pids;
    }

    /// <summary>Joins the cluster from this process, as a second shell.</summary>
    public async Task<AndroidDevice> AttachAsync(Action<string> warn)
    {
        var options = new MemberOptions { Seeds = [Endpoint.Parse((await NodesAsync())[0].Address)] };
        var builder = new DeviceBuilder { Connect = (config, cancel) => ClusterHost.AttachAsync(config, options, warn, cancel) };
        return await builder.StartAsync();
    }

    /// <summary>
    /// Ends it, and gives its standard error, which has what its child nodes printed. None may have refused a message.
    /// </summary>
    public async Task<string> FinishAsync()
    {
        var error = (await Cli.FinishAsync()).Error;
        Assert.DoesNotContain("Refused a message", error);
        return error;
    }

    public void Dispose() => Cli.Dispose();
}
