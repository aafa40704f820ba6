using System.Globalization;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>Writes to logd in a process's name. The level methods use the system buffer, as Android's Slog does.</summary>
internal readonly struct ProcessLog(ProcessState process)
{
    /// <summary>What is left of logd's 4068-byte payload is cut off.</summary>
    private const int MaxText = 4000;

    /// <summary>What an entry takes while it waits, beside its text.</summary>
    private const int Overhead = 64;

    private const string DropsTag = "liblog";

    public void Debug(string tag, string text) => Write(LogBuffer.System, LogPriority.Debug, tag, text);

    public void Info(string tag, string text) => Write(LogBuffer.System, LogPriority.Info, tag, text);

    public void Warn(string tag, string text) => Write(LogBuffer.System, LogPriority.Warn, tag, text);

    public void Error(string tag, string text) => Write(LogBuffer.System, LogPriority.Error, tag, text);

    /// <summary>A record of the events buffer: one value bare, several in brackets.</summary>
    public void Event(string tag, params ReadOnlySpan<object?> values)
    {
        var texts = new string[values.Length];
        for (var i = 0; i < texts.Length; i++)
            texts[i] = values[i] is { } value ? Convert.ToString(value, CultureInfo.InvariantCulture)! : "NULL";
        var text = texts.Length == 1 ? texts[0] : $"[{string.Join(',', texts)}]";
        Write(LogBuffer.Events, LogPriority.Info, tag, text, EventLog.Encode(values, texts));
    }

    /// <summary>A boot_progress event, whose value is the uptime in milliseconds.</summary>
    public void BootProgress(string step) => Event($"boot_progress_{step}", (long)process.Kernel.Clock.Uptime.TotalMilliseconds);

    public void Write(LogBuffer buffer, LogPriority priority, string tag, string text, byte[]? eventData = null)
    {
        // The report of a crash must get through, whatever the app did before.
        if (process.IsDead || (buffer != LogBuffer.Crash && (buffer, tag) != (LogBuffer.Events, DropsTag) && !HasRoom(tag, text)))
            return;
        var (pid, uid, _) = process.Identity;
        var entry =
            new LogEntry(process.Kernel.Clock.Now, buffer, priority, pid, uid, Cut(tag), Cut(text)) { EventData = eventData };
        process.Environment.Logd.Tell(entry, process.Endpoint);
    }

    private static string Cut(string text) => text.Length > MaxText ? text[..MaxText] : text;

    /// <summary>As liblog does, it drops what logd cannot take, and says how many once it can again.</summary>
    private bool HasRoom(string tag, string text)
    {
        var size = Overhead + Math.Min(tag.Length, MaxText) + Math.Min(text.Length, MaxText);
        if (!process.IsLimited(size))
            return true;
        if (!process.Limits.Outgoing.TryTake(process.Environment.Logd, size, process.Limits.MaxUnreadLog, out var dropped))
            return false;
        if (dropped > 0)
            Event(DropsTag, dropped);
        return true;
    }
}
