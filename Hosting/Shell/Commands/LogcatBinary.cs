using System.Text;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The records of <c>logcat -B</c>: a <c>logger_entry_v4</c> header and the payload.</summary>
internal static class LogcatBinary
{
    private const ushort HeaderSize = 28;
    private const int MaxPayload = 4068;

    /// <summary>An event that Android has no number for is left out.</summary>
    public static void Write(Stream output, LogEntry entry)
    {
        if (Payload(entry) is not { } payload)
            return;
        var (seconds, ticks) = Math.DivRem((entry.Time - DateTimeOffset.UnixEpoch).Ticks, TimeSpan.TicksPerSecond);
        using var writer = new BinaryWriter(output, Encoding.UTF8, leaveOpen: true);
        writer.Write((ushort)payload.Length);
        writer.Write(HeaderSize);
        long[] fields = [entry.Pid, entry.Pid, seconds, ticks * TimeSpan.NanosecondsPerTick, (int)entry.Buffer, entry.Uid];
        foreach (var field in fields)
            writer.Write((uint)field);
        writer.Write(payload);
    }

    private static byte[]? Payload(LogEntry entry)
    {
        if (entry.Buffer != LogBuffer.Events)
            return [(byte)entry.Priority, .. Encoding.UTF8.GetBytes($"{entry.Tag}\0{entry.Text}").Take(MaxPayload - 2), 0];
        return EventLog.Tags.TryGetValue(entry.Tag, out var number) && entry.EventData is { } data
            ? [.. BitConverter.GetBytes(number), .. data]
            : null;
    }
}
