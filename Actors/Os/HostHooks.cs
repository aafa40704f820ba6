using AndroidActors.Actors.App;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.Os;

/// <summary>What the .NET program around a node supplies to it, and wants to hear from it.</summary>
internal sealed record HostHooks
{
    /// <summary>By package.</summary>
    public ImmutableDictionary<string, Instrumentation> Instrumentations { get; init; } = [];

    /// <summary>Begins the services of one process. The scope is disposed when that dies.</summary>
    public Func<(IServiceProvider Services, IAsyncDisposable Scope)>? BeginScope { get; init; }

    /// <summary>Gets each entry of the log, on logd's thread.</summary>
    public Action<LogEntry>? Log { get; init; }

    /// <summary>The device's name in its metrics. Null for a device that publishes none.</summary>
    public string? MetricsName { get; init; } = "android";
}
