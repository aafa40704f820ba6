using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Event;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace AndroidActors.Hosting.Device.Bridges;

/// <summary>The settings that start an <see cref="AkkaLogBridge"/>, and where it writes.</summary>
internal sealed class AkkaLogSetup(Config config, Action<LogEvent> write) : Setup
{
    public Config Config => config;

    public Action<LogEvent> Write => write;
}

/// <summary>An Akka logger that writes to the host's logger <c>Akka</c>.</summary>
internal sealed class AkkaLogBridge : ActorBase, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    private readonly Action<LogEvent> _write = Context.System.Settings.Setup.Get<AkkaLogSetup>().Value.Write;

    [SuppressMessage("Performance", "CA1848", Justification = "The level varies.")]
    public static AkkaLogSetup SetupFor(ILoggerFactory loggers)
    {
        var logger = loggers.CreateLogger("Akka");
        var config = ConfigurationFactory.ParseString($"""
            akka.loglevel = {(logger.IsEnabled(LogLevel.Debug) ? "DEBUG" : "INFO")}
            akka.loggers = ["{typeof(AkkaLogBridge).AssemblyQualifiedName}"]
            """);
        return new AkkaLogSetup(config, entry =>
        {
            var level = entry switch
            {
                Error => LogLevel.Error,
                Warning => LogLevel.Warning,
                Info => LogLevel.Information,
                _ => LogLevel.Debug,
            };
            if (logger.IsEnabled(level))
                logger.Log(level, entry.Cause, "{Source}: {Text}", entry.LogSource, entry.Message);
        });
    }

    protected override bool Receive(object message)
    {
        if (message is InitializeLogger)
            Sender.Tell(new LoggerInitialized());
        try
        {
            if (message is LogEvent entry)
                _write(entry);
        }
        catch (Exception)
        {
            // Akka would log this failure, to this logger, for ever.
        }
        return true;
    }
}
