using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

/// <summary>An activity, or an alias, which has its target's launch attributes.</summary>
internal sealed record ActivityInfo(ComponentName Name) : ComponentInfo(Name)
{
    public const int DefaultMaxRecents = 16;

    public override ComponentKind Kind => ComponentKind.Activity;

    /// <summary>For an alias, the full class name of its target.</summary>
    public string? TargetActivity { get; init; }

    public LaunchMode LaunchMode { get; init; }
    public DocumentLaunchMode DocumentLaunchMode { get; init; }

    /// <summary>Null for <c>taskAffinity=""</c>. <c>:name</c> is already <c>package:name</c>.</summary>
    public string? TaskAffinity { get; init; } = Name.Package;

    public bool AllowTaskReparenting { get; init; }
    public bool AlwaysRetainTaskState { get; init; }
    public bool ClearTaskOnLaunch { get; init; }
    public bool FinishOnTaskLaunch { get; init; }
    public bool NoHistory { get; init; }
    public bool RelinquishTaskIdentity { get; init; }
    public bool ExcludeFromRecents { get; init; }
    public bool AutoRemoveFromRecents { get; init; }
    public bool StateNotNeeded { get; init; }
    public int MaxRecents { get; init; } = DefaultMaxRecents;

    /// <summary>Whether its theme is translucent or floating, so that what lies below stays visible.</summary>
    public bool Translucent { get; init; }

    /// <summary>The changes that it handles itself, as the manifest gives them.</summary>
    public ConfigChanges ConfigChanges { get; init; }

    public ScreenOrientation ScreenOrientation { get; init; } = ScreenOrientation.Unspecified;

    /// <summary>The activity whose code runs: an alias's target.</summary>
    public ComponentName RealName => TargetActivity is null ? Name : new(Name.Package, TargetActivity);
}
