using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using static AndroidActors.Messages.Packages.ScreenOrientation;

namespace AndroidActors.Actors.Activities.Lifecycle;

/// <summary>The decisions in an activity's life that depend on nothing but their arguments.</summary>
internal static class LifecycleRules
{
    private const int LaunchesBeforeGivingUp = 2;

    /// <summary>Android restarts a visible activity without end. On the virtual clock, that device would never settle.</summary>
    private const int VisibleLaunchesBeforeGivingUp = 10;
    private const int SeesScreenSizeFromSdk = 13;
    private static readonly TimeSpan RecentLaunch = TimeSpan.FromSeconds(60);

    /// <summary>Why the record goes when its process dies; null if it stays, to come back in a new process.</summary>
    public static string? LostAtDeath(ActivityRecord record, TimeSpan now) =>
        record.Finishing ? "it was finishing"
        : record.GivenUp ? "its intent or results were too large for Binder"
        : !record.HasState && !record.Info.StateNotNeeded ? "it had not saved its state, which happens only when it stops"
        : record.LaunchCount > (record.Visible ? VisibleLaunchesBeforeGivingUp : LaunchesBeforeGivingUp)
            && now - record.LastLaunch < RecentLaunch
            ? $"it had been launched {record.LaunchCount} times without stopping"
        : null;

    /// <summary>The changes that the activity does not handle itself. Any of them means a new instance.</summary>
    public static ConfigChanges Unhandled(ActivityInfo activity, int targetSdk, ConfigChanges changes) =>
        changes & ~activity.ConfigChanges & ~(targetSdk < SeesScreenSizeFromSdk ? ConfigChanges.ScreenSize : 0);

    /// <summary>The topmost visible activity that has an opinion decides the orientation.</summary>
    public static Configuration InForce(Configuration requested, Configuration current, IEnumerable<ActivityInfo> visible) =>
        visible.Select(activity => activity.ScreenOrientation)
            .FirstOrDefault(wish => wish is not (Unspecified or Behind), Unspecified) switch
        {
            Landscape or SensorLandscape or ReverseLandscape or UserLandscape => requested with { Landscape = true },
            Portrait or SensorPortrait or ReversePortrait or UserPortrait or Nosensor => requested with { Landscape = false },
            Locked => requested with { Landscape = current.Landscape },
            _ => requested,
        };

    /// <summary>What one activity earns its process.</summary>
    public static ProcessClaim Claim(ActivityRecord record, bool isTop, bool sleeping)
    {
        var (name, top) = (record.Info.Name.SimpleName, sleeping ? ProcState.TopSleeping : ProcState.Top);
        return record switch
        {
            _ when isTop =>
                new(OomAdj.Foreground, top, sleeping ? "top-sleeping" : "top-activity", $"{name} is the top activity"),
            { Visible: true } => new(OomAdj.Visible, top, "vis-activity", $"{name} is visible"),
            { State: ActivityState.Pausing or ActivityState.Paused } =>
                new(OomAdj.Perceptible, top, "pause-activity", $"{name} has not stopped yet"),
            { State: ActivityState.Stopping } =>
                new(OomAdj.Perceptible, ProcState.LastActivity, "stop-activity", $"{name} is stopping"),
            _ => new(OomAdj.CachedMin, ProcState.CachedActivity, "cch-act", $"{name} is stopped"),
        };
    }
}
