using System.Text;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>
/// <c>logcat</c>. It writes straight to its output and reads on only when that is taken, so a slow reader costs nothing.
/// </summary>
internal sealed class Logcat(Call call, LogcatOptions options)
{
    private readonly HashSet<LogBuffer> _begun = [];
    private LogBuffer? _current;
    private int _matched;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("logcat", "[-dcsBD] [-b BUFFER] [-v FORMAT] [-t|-T COUNT|TIME] [--pid PID] [-e REGEX] [-m COUNT] [TAG[:LEVEL]]...",
            "Follows the log; -d prints it and -c clears it. Buffers: main, system, events, crash, all",
            call => new Logcat(call, new LogcatOptions(call)).RunAsync()) { OnHost = true },
    ];

    private bool IsDone => _matched == options.MaxCount;

    private async Task RunAsync()
    {
        if (options.Clear)
        {
            await call.StepAsync(_ => call.Shell.Logd.ClearAsync(options.Buffers));
            return;
        }
        if (options.Follow && call.Device.HasVirtualClock && options.MaxCount is null)
            throw CannotFollow();
        var reader = new LogcatReader(call.Device, options.Buffers, call.Context.Cancellation);
        var held = (await reader.ReadHeldAsync()).Where(options.Selects);
        foreach (var entries in (options.Tail is { } count ? held.TakeLast(count) : held).Chunk(256))
            await WriteAsync(entries);
        while (options.Follow && !IsDone)
        {
            if (call.Device.HasVirtualClock)
                throw CannotFollow();
            await WriteAsync((await reader.ReadMoreAsync()).Where(options.Selects));
        }
    }

    private Language.ShellException CannotFollow() =>
        call.Error("following the log would wait for ever, since the virtual clock stands still meanwhile. "
            + "Use -d, or follow it under 'serve'");

    private async Task WriteAsync(IEnumerable<LogEntry> entries)
    {
        using var bytes = new MemoryStream();
        foreach (var entry in entries.TakeWhile(_ => !IsDone))
        {
            // As on Android, binary output is not filtered by tag or text.
            if (options.Binary)
                LogcatBinary.Write(bytes, entry);
            else
                bytes.Write(Encoding.UTF8.GetBytes(Divider(entry.Buffer) + Lines(entry)));
        }
        if (bytes.Length > 0)
            await call.Context.Output.WriteAsync(bytes.GetBuffer().AsMemory(0, (int)bytes.Length), call.Context.Cancellation);
    }

    private string Divider(LogBuffer buffer)
    {
        if (options.Buffers.Length == 1 || buffer == _current)
            return "";
        _current = buffer;
        var words = _begun.Add(buffer) ? "beginning of" : options.Dividers ? "switch to" : null;
        return words is null ? "" : $"--------- {words} {LogcatOptions.NameOf(buffer)}\n";
    }

    private string Lines(LogEntry entry)
    {
        if (!options.Filter.Passes(entry))
            return "";
        var matches = options.Pattern?.IsMatch(entry.Text) ?? true;
        _matched += matches ? 1 : 0;
        return matches || options.PrintAll ? options.Format.Lines(entry) : "";
    }
}
