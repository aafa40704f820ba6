using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>Writes to logcat's main buffer, for code that runs on one of the device's threads.</summary>
public static class Log
{
    /// <summary>Logs at the verbose level.</summary>
    public static void Verbose(string tag, string text) => Write(LogPriority.Verbose, tag, text);

    /// <summary>Logs at the debug level.</summary>
    public static void Debug(string tag, string text) => Write(LogPriority.Debug, tag, text);

    /// <summary>Logs at the info level.</summary>
    public static void Info(string tag, string text) => Write(LogPriority.Info, tag, text);

    /// <summary>Logs at the warning level.</summary>
    public static void Warn(string tag, string text) => Write(LogPriority.Warn, tag, text);

    /// <summary>Logs at the error level.</summary>
    public static void Error(string tag, string text) => Write(LogPriority.Error, tag, text);

    private static void Write(LogPriority priority, string tag, string text) =>
        new ProcessLog(BinderThread.Required.Process).Write(LogBuffer.Main, priority, tag, text);
}
