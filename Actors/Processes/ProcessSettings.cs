using Akka.Configuration;

namespace AndroidActors.Actors.Processes;

/// <summary><c>android.processes</c>, read once.</summary>
internal sealed class ProcessSettings(Config android)
{
    public int MaxCached { get; } = android.GetInt("processes.max-cached");

    public int MaxEmpty { get; } = android.GetInt("processes.max-empty");

    public TimeSpan MaxEmptyTime { get; } = android.GetTimeSpan("processes.max-empty-time");

    public TimeSpan TopGrace { get; } = android.GetTimeSpan("processes.top-to-foreground-service-grace");

    public TimeSpan SettleTime { get; } = android.GetTimeSpan("processes.background-settle-time");

    public TimeSpan CrashInterval { get; } = android.GetTimeSpan("processes.crash-interval");
}
