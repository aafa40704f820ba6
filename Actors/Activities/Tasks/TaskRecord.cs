using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>An activity as the task rules see it. Its lifecycle is kept elsewhere, under the same token.</summary>
/// <param name="Token">Names the record, for the system and the app.</param>
/// <param name="Info">Its manifest entry.</param>
/// <param name="Intent">What started it, with the component resolved and the flags that took effect.</param>
/// <param name="Uid">Its app's uid.</param>
/// <param name="ResultTo">Who waits for its result.</param>
internal sealed record StackedActivity(int Token, ActivityInfo Info, Intent Intent, int Uid, ResultTarget? ResultTo)
{
    /// <summary>What explanations call it.</summary>
    public string Label => Info.Name.SimpleName;

    /// <summary>The start of many a reason.</summary>
    public string HasMode => $"{Label} has launchMode={Wording.Name(Info.LaunchMode)}";

    public bool IsNoHistory => Info.NoHistory || Intent.Has(IntentFlags.ActivityNoHistory);

    /// <summary>An alias and its target count as the same activity.</summary>
    public bool IsSameActivity(StackedActivity other) => Info.RealName == other.Info.RealName && Uid == other.Uid;
}

internal sealed record ResultTarget(int Token, int RequestCode);

/// <summary>A back stack. Activities that are finishing have already left it.</summary>
/// <param name="Id">Its number.</param>
/// <param name="IsHome">Whether it is a home screen's task.</param>
/// <param name="Base">The activity that gave it its identity. The task keeps that identity after the activity has gone.</param>
/// <param name="RootAffinity">The affinity by which starts find it, which never changes.</param>
/// <param name="Activities">Root first.</param>
internal sealed record TaskRecord(
    int Id, bool IsHome, StackedActivity Base, string? RootAffinity, ImmutableList<StackedActivity> Activities)
{
    /// <summary>Its place among the tasks; higher is nearer the user.</summary>
    public long Z { get; init; }

    /// <summary>Whether Home is put right behind it whenever it comes to the front.</summary>
    public bool OnHome { get; init; }

    public string? Affinity => Base.Info.TaskAffinity;

    public bool IsDocument => Base.Intent.Has(IntentFlags.ActivityNewDocument);

    /// <summary>What keeps it out of Recents; null if nothing does.</summary>
    public string? Exclusion => Base.Info.ExcludeFromRecents ? $"{Base.Label} has excludeFromRecents"
        : Base.Intent.Has(IntentFlags.ActivityExcludeFromRecents) ? $"{Base.Label} was started with EXCLUDE_FROM_RECENTS"
        : null;

    public StackedActivity Top => Activities[^1];

    public int IndexOf(int token) => Activities.FindIndex(activity => activity.Token == token);

    /// <summary>Whether this start repeats the one that made the task. How the component was named does not count.</summary>
    public bool HasSameIntent(StackedActivity activity) => activity.IsSameActivity(Base)
        && (activity.Intent with { Component = Base.Intent.Component, Package = Base.Intent.Package }).FilterEquals(Base.Intent);

    /// <summary>
    /// The task after its activities changed. While its base has relinquishTaskIdentity, the identity passes up to the first
    /// activity that keeps it, as long as they belong to one app.
    /// </summary>
    public TaskRecord With(ImmutableList<StackedActivity> activities)
    {
        var owner = Base;
        foreach (var activity in activities)
        {
            if (!owner.Info.RelinquishTaskIdentity || (activity.Uid != owner.Uid && Uids.IsApp(owner.Uid)))
                break;
            owner = activity;
        }
        return this with { Activities = activities, Base = owner };
    }
}
