using System.Diagnostics.CodeAnalysis;
using AndroidActors.Messages.Logging;
using Microsoft.Extensions.Logging;

namespace AndroidActors.Hosting.Device.Bridges;

/// <summary>Copies logcat to the host's loggers, a category for each tag.</summary>
internal sealed class DeviceLogBridge(ILoggerFactory loggers)
{
    [SuppressMessage("Performance", "CA1848", Justification = "The level varies.")]
    public void Write(LogEntry entry)
    {
        var isEvent = entry.Buffer == LogBuffer.Events;
        var level = isEvent ? LogLevel.Debug : entry.Priority switch
        {
            LogPriority.Verbose => LogLevel.Trace,
            LogPriority.Debug => LogLevel.Debug,
            LogPriority.Info => LogLevel.Information,
            LogPriority.Warn => LogLevel.Warning,
            LogPriority.Error => LogLevel.Error,
            _ => LogLevel.Critical,
        };
        try
        {
            var logger = loggers.CreateLogger($"Android.{(isEvent ? "Events." : "")}{entry.Tag}");
            if (logger.IsEnabled(level))
                logger.Log(level, "({Pid}) {Text}", entry.Pid, entry.Text);
        }
        catch (Exception)
        {
            // A broken or disposed logger must not take logd down, and logcat still has the entry.
        }
    }
}
