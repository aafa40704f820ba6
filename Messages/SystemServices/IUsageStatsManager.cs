using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.SystemServices;

/// <summary>How the calling user's apps have been used.</summary>
[BinderInterface("android.app.usage.IUsageStatsManager", "usagestats")]
internal interface IUsageStatsManager
{
    /// <summary>Empty for a caller that may not know.</summary>
    Task<Blob<ImmutableArray<UsageStats>>> QueryUsageStatsAsync(string caller);

    /// <summary>Empty for a caller that may not know.</summary>
    Task<Blob<ImmutableArray<UsageEvent>>> QueryEventsAsync(string caller);

    Task<StandbyBucket> GetStandbyBucketAsync(string package);

    Task SetStandbyBucketAsync(string package, StandbyBucket bucket);
}

/// <summary>How one user has used one package since its install.</summary>
/// <param name="PackageName">The package.</param>
public sealed record UsageStats(string PackageName)
{
    /// <summary>For how long it has had a resumed activity.</summary>
    public TimeSpan TotalTimeInForeground { get; init; }

    /// <summary>When one of its activities last resumed or paused.</summary>
    public DateTimeOffset LastTimeUsed { get; init; }

    /// <summary>How often the user came to it from another app.</summary>
    public int LaunchCount { get; init; }

    /// <summary>What the shell has set, until the next use.</summary>
    internal StandbyBucket? ForcedBucket { get; init; }
}

/// <summary>A step in an activity's life.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="Type">What happened.</param>
/// <param name="Activity">To which activity.</param>
public sealed record UsageEvent(DateTimeOffset Time, UsageEventType Type, ComponentName Activity);

/// <summary>The kinds of <see cref="UsageEvent"/>, with Android's values.</summary>
public enum UsageEventType
{
    /// <summary>It came to the foreground.</summary>
    ActivityResumed = 1,

    /// <summary>It left the foreground.</summary>
    ActivityPaused = 2,

    /// <summary>It was hidden or destroyed.</summary>
    ActivityStopped = 23,
}

/// <summary>How recently an app was used, with Android's values.</summary>
public enum StandbyBucket
{
    /// <summary>It is part of the system, or exempt from battery optimization.</summary>
    Exempted = 5,

    /// <summary>Within 12 hours.</summary>
    Active = 10,

    /// <summary>Within a day.</summary>
    WorkingSet = 20,

    /// <summary>Within two days.</summary>
    Frequent = 30,

    /// <summary>Longer ago.</summary>
    Rare = 40,

    /// <summary>Not since its install.</summary>
    Never = 50,
}

/// <summary>Published by the activity task manager. A destroyed activity is reported as stopped, perhaps again.</summary>
internal sealed record ActivityUsed(int Token, ComponentName Activity, int User, UsageEventType Type);
