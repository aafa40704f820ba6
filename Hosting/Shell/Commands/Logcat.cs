using System.Globalization;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>logcat</c>.</summary>
internal static class Logcat
{
    private static readonly LogBuffer[] DefaultBuffers = [LogBuffer.Main, LogBuffer.System, LogBuffer.Crash];

    public static ImmutableArray<Verb> Verbs { get; } =
        [new("logcat", "-d|-c [-b BUFFER] [-v threadtime|raw] [-s TAG...]", "Prints or clears the log. Buffers: main, system, events, crash, all", RunAsync)];

    private static async Task RunAsync(Call call)
    {
        var (buffers, tags, dump, clear, raw) = (new List<LogBuffer>(), new List<string>(), false, false, false);
        while (call.Args.Next() is { } argument)
        {
            switch (argument)
            {
                case "-d": dump = true; break;
                case "-c": clear = true; break;
                case "-s": tags.Add(call.Args.NextRequired("TAG")); break;
                case "-v": raw = call.Args.NextRequired("FORMAT") == "raw"; break;
                case "-b": buffers.AddRange(call.Args.NextRequired("BUFFER").Split(',').SelectMany(name => Buffers(call, name))); break;
                case not ['-', ..] when tags.Count > 0: tags.Add(argument); break;
                default: throw call.Args.UnknownOption(argument);
            }
        }
        var chosen = buffers.Count == 0 ? DefaultBuffers : [.. buffers];
        if (clear)
        {
            await call.Shell.Logd.ClearAsync(chosen);
            return;
        }
        if (!dump)
            throw call.Error("following the log is not available here. Use -d");
        foreach (var entry in (await call.Shell.Logd.ReadAsync(chosen, 0)).Entries.Where(entry => tags.Count == 0 || tags.Contains(entry.Tag)))
        {
            var time = entry.Time.ToString("MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);
            call.Print(entry.Text.Split('\n').Select(line => raw ? line : $"{time} {entry.Pid,5} {entry.Pid,5} {entry.Priority.ToString()[0]} {entry.Tag,-8}: {line}"));
        }
    }

    private static LogBuffer[] Buffers(Call call, string name) => name switch
    {
        "all" => Enum.GetValues<LogBuffer>(),
        "default" => DefaultBuffers,
        "main" or "system" or "events" or "crash" => [Enum.Parse<LogBuffer>(name, ignoreCase: true)],
        _ => throw call.Error($"unknown buffer '{name}'. There are main, system, events and crash"),
    };
}
