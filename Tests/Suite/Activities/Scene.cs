using System.Text.Json;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Activities;

/// <summary>A device with two small apps, and a shorthand for what is done on it.</summary>
/// <remarks>
/// Activities are declared as <c>Main launchMode=singleTask; Detail</c>. Those named Other... make up the app c.d, the rest a.b.
/// Main and OtherMain have icons. Steps are separated by semicolons too: <c>Detail CLEAR_TOP</c> has the resumed activity start
/// Detail, <c>am Detail</c> has the shell do it, <c>tap</c>, <c>back</c> and <c>home</c> are the user's, and the rest is shell.
/// </remarks>
internal sealed class Scene(TestDevice device) : IAsyncDisposable
{
    public TestDevice Device => device;

    public static async Task<Scene> StartAsync(string activities, int targetSdk = 29, string config = "")
    {
        var apps = Split(activities).Select(entry => entry.Split(' ')).GroupBy(words => PackageOf(words[0]))
            .Select(app => TestDevice.App(string.Concat(app.Select(Element)), app.Key, targetSdk));
        return await StartAsync(config, [.. apps]);
    }

    public static async Task<Scene> StartAsync(string config, params AppPackage[] apps) =>
        new(await TestDevice.StartAsync(builder => builder.Configure($"android {{ {config} }}"), apps));

    public static string Component(string name) => $"{PackageOf(name)}/.{name}";

    /// <summary>One step as a shell command.</summary>
    public static string Command(string step) => step.Split(' ') switch
    {
        ["tap"] => "tap a.b",
        ["back" or "home" or "sleep" or "wakeup"] => $"input keyevent {step.ToUpperInvariant()}",
        ["kill", var process] => $"kill -9 $(pidof {process})",
        ["set", var name, var key, var value] => $"app set {Component(name)} {key} {value}",
        ["am", [>= 'A' and <= 'Z', ..] name, .. var rest] => $"am start {IntentOf(name, rest)}",
        [[>= 'A' and <= 'Z', ..] name, .. var rest] => $"app start {IntentOf(name, rest)}",
        _ => step,
    };

    public Task<string> DoAsync(string steps) => device.ShAsync(Script(steps));

    /// <summary>Runs steps of which the last must fail, and returns its complaint.</summary>
    public async Task<string> FailAsync(string steps, int exitCode = 1)
    {
        var result = await device.TryAsync(Script(steps));
        Assert.Equal(exitCode, result.ExitCode);
        return result.Error.TrimEnd();
    }

    /// <summary>All tasks, top first: <c>[Detail Main] home [Old]</c>.</summary>
    public async Task<string> StacksAsync(bool withStates = false)
    {
        using var tasks = JsonDocument.Parse(await device.ShAsync("tasks --json"));
        return string.Join(' ', tasks.RootElement.EnumerateArray().Select(task => task.GetProperty("type").GetString() == "home"
            ? "home"
            : $"[{string.Join(' ', task.GetProperty("activities").EnumerateArray().Select(Name))}]"));

        string Name(JsonElement activity) =>
            activity.GetProperty("component").GetString()!.Split('.')[^1]
                + (withStates ? $":{activity.GetProperty("state")}" : "");
    }

    /// <summary>The lines that the stand-ins log during the steps, each as <c>Main.onCreate savedState=null</c>.</summary>
    public async Task<string[]> LogOfAsync(string steps)
    {
        await DoAsync($"logcat -c -b main; {steps}");
        return await ReadLogAsync();
    }

    public async Task<string[]> ReadLogAsync()
    {
        var lines = await device.LinesAsync("logcat -d -b main -v raw -s StandIn");
        return [.. lines.Where(IsLifecycle).Select(line => line.Split(' ', 2))
            .Select(words => $"{words[0].Split('.')[^1]}.{words[1]}")];
    }

    /// <summary>The callbacks during the steps, as <c>A.pause B.create B.top+</c>; of one activity, without its name.</summary>
    public async Task<string> CallbacksAsync(string steps, string except = "", string? of = null)
    {
        var calls = (await LogOfAsync(steps)).Select(Callback)
            .Where(call => !except.Split(' ').Contains(call.Name) && (of is null || of == call.Activity));
        return string.Join(' ', calls.Select(call => of is null ? $"{call.Activity}.{call.Name}" : call.Name));
    }

    public static bool IsLifecycle(string logLine) => logLine.Contains(" on") && !logLine.Contains(" onTrimMemory");

    public static (string Activity, string Name) Callback(string line)
    {
        var words = line.Split([' ', '.'], 3);
        return (words[0], words[1] switch
        {
            "onTopResumedActivityChanged" => words[2] == "true" ? "top+" : "top-",
            "onSaveInstanceState" => "save",
            "onRestoreInstanceState" => "restore",
            var name => char.ToLowerInvariant(name[2]) + name[3..],
        });
    }

    public ValueTask DisposeAsync() => device.DisposeAsync();

    private static string[] Split(string list) =>
        list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string Script(string steps) => string.Join('\n', Split(steps).Select(Command));

    private static string PackageOf(string name) => name.StartsWith("Other", StringComparison.Ordinal) ? "c.d" : "a.b";

    private static string Element(string[] words)
    {
        var attributes = words.Skip(1).Select(word => word.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair is [_, var value] ? value : "true");
        attributes.TryAdd("exported", "true");
        var tag = attributes.ContainsKey("targetActivity") ? "activity-alias" : "activity";
        var text = string.Concat(attributes.Select(attribute => $" android:{attribute.Key}=\"{attribute.Value}\""));
        return $"<{tag} android:name=\".{words[0]}\"{text}>{(words[0] is "Main" or "OtherMain" ? TestDevice.Icon : "")}</{tag}>";
    }

    private static string IntentOf(string name, string[] words)
    {
        var isFlag = words.ToLookup(word => word.Length > 2 && word.All(c => c is (>= 'A' and <= 'Z') or '_'));
        var flags = isFlag[true].Sum(word => (int)Enum.Parse<IntentFlags>("Activity" + word.Replace("_", ""), ignoreCase: true));
        return $"-f {flags} {string.Join(' ', isFlag[false])} -n {Component(name)}";
    }
}
