using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>The flags that take effect in a start, once the manifest and the caller have had their say.</summary>
internal sealed record LaunchFlags(IntentFlags Flags, bool CancelsResult, ImmutableList<string> Reasons)
{
    public static LaunchFlags Of(LaunchRequest request)
    {
        var (activity, info) = (request.Activity, request.Activity.Info);
        var flags = new LaunchFlags(activity.Intent.Flags, false, []).ForDocumentMode(activity)
            .Add(ActivityNewTask, info.LaunchMode == LaunchMode.SingleInstancePerTask,
                $"{activity.Label} has launchMode=singleInstancePerTask, which implies NEW_TASK");

        // Only a NEW_TASK that is there by now cancels the result. The ones implied further down yield to it instead.
        if (activity.ResultTo is not null && flags.Has(ActivityNewTask))
            flags = flags.Note("A start with NEW_TASK cannot return a result: the caller got RESULT_CANCELED at once") with { CancelsResult = true };

        var wantsResult = activity.ResultTo is not null && !flags.CancelsResult;
        flags = flags.Add(ActivityNewTask, flags.Has(ActivityNewDocument) && !wantsResult, "NEW_DOCUMENT implies NEW_TASK");
        return flags
            .Add(ActivityMultipleTask, flags.Has(ActivityNewTask) && info.DocumentLaunchMode == DocumentLaunchMode.Always,
                $"{activity.Label} has documentLaunchMode=always, which implies MULTIPLE_TASK")
            .Add(ActivityNewTask, request.SourceIsFinishing, "The caller had already finished, so NEW_TASK is implied")
            .Add(ActivityNewTask, request.Source is null, "The caller is not an activity, so NEW_TASK is implied")
            .Add(ActivityNewTask, request.Source?.Info.LaunchMode == LaunchMode.SingleInstance,
                $"The caller {request.Source?.Label} has launchMode=singleInstance, which implies NEW_TASK for all that it starts")
            .Add(ActivityNewTask, IsUnique(info), $"{activity.Label} has launchMode={Name(info.LaunchMode)}, which implies NEW_TASK");
    }

    /// <summary>singleTask and singleInstance look for their instance whatever the flags say.</summary>
    public static bool IsUnique(ActivityInfo info) => info.LaunchMode is LaunchMode.SingleTask or LaunchMode.SingleInstance;

    /// <summary>An enum value as the manifest spells it.</summary>
    public static string Name<T>(T value) where T : struct, Enum => value.ToString() is var name ? char.ToLowerInvariant(name[0]) + name[1..] : "";

    private bool Has(IntentFlags flag) => (Flags & flag) != 0;

    private LaunchFlags ForDocumentMode(StackedActivity activity)
    {
        var info = activity.Info;
        if (Has(ActivityNewDocument) && IsUnique(info))
        {
            return Drop(ActivityNewDocument | ActivityMultipleTask,
                $"{activity.Label} has launchMode={Name(info.LaunchMode)}, so NEW_DOCUMENT and MULTIPLE_TASK are ignored");
        }
        var mode = $"{activity.Label} has documentLaunchMode={Name(info.DocumentLaunchMode)}";
        return info.DocumentLaunchMode switch
        {
            DocumentLaunchMode.None => this,
            DocumentLaunchMode.Never when info.LaunchMode == LaunchMode.SingleInstancePerTask =>
                Drop(ActivityNewDocument, $"{mode}, so NEW_DOCUMENT is ignored"),
            DocumentLaunchMode.Never => Drop(ActivityNewDocument | ActivityMultipleTask, $"{mode}, so NEW_DOCUMENT and MULTIPLE_TASK are ignored"),
            _ => Add(ActivityNewDocument, true, $"{mode}, which implies NEW_DOCUMENT"),
        };
    }

    private LaunchFlags Add(IntentFlags flag, bool applies, string reason) => applies && !Has(flag) ? Note(reason) with { Flags = Flags | flag } : this;

    private LaunchFlags Drop(IntentFlags flags, string reason) => Has(flags) ? Note(reason) with { Flags = Flags & ~flags } : this;

    private LaunchFlags Note(string reason) => this with { Reasons = Reasons.Add(reason) };
}
