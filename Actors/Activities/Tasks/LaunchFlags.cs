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
        var flags = new LaunchFlags(activity.Intent.Flags, false, []).ForDocumentMode(activity).Add(
            ActivityNewTask, info.LaunchMode == LaunchMode.SingleInstancePerTask, $"{activity.HasMode}, which implies NEW_TASK");

        // Only a NEW_TASK that is there by now cancels the result. The ones implied further down yield to it instead.
        if (activity.ResultTo is not null && flags.Has(ActivityNewTask))
        {
            flags = flags.Note("A start with NEW_TASK cannot return a result: the caller got RESULT_CANCELED at once") with
            {
                CancelsResult = true,
            };
        }

        var wantsResult = activity.ResultTo is not null && !flags.CancelsResult;
        flags = flags.Add(ActivityNewTask, flags.Has(ActivityNewDocument) && !wantsResult, "NEW_DOCUMENT implies NEW_TASK");
        return flags
            .Add(ActivityMultipleTask, flags.Has(ActivityNewTask) && info.DocumentLaunchMode == DocumentLaunchMode.Always,
                $"{activity.Label} has documentLaunchMode=always, which implies MULTIPLE_TASK")
            .Add(ActivityNewTask, request.Source is null, "The caller is not an activity, so NEW_TASK is implied")
            .Add(ActivityNewTask, request.Source?.Info.LaunchMode == LaunchMode.SingleInstance,
                $"The caller {request.Source?.HasMode}, which implies NEW_TASK for all that it starts")
            .Add(ActivityNewTask, IsUnique(info), $"{activity.HasMode}, which implies NEW_TASK")
            .NoteIdleFlags(activity);
    }

    /// <summary>singleTask and singleInstance look for their instance whatever the flags say.</summary>
    public static bool IsUnique(ActivityInfo info) => info.LaunchMode is LaunchMode.SingleTask or LaunchMode.SingleInstance;

    private bool Has(IntentFlags flag) => (Flags & flag) != 0;

    private LaunchFlags ForDocumentMode(StackedActivity activity)
    {
        const IntentFlags Both = ActivityNewDocument | ActivityMultipleTask;
        const string Ignored = "so NEW_DOCUMENT and MULTIPLE_TASK are ignored";
        var info = activity.Info;
        if (Has(ActivityNewDocument) && IsUnique(info))
            return Drop(Both, $"{activity.HasMode}, {Ignored}");
        var mode = $"{activity.Label} has documentLaunchMode={Wording.Name(info.DocumentLaunchMode)}";
        return info.DocumentLaunchMode switch
        {
            DocumentLaunchMode.None => this,
            // A bare MULTIPLE_TASK is this launch mode's only other way to a second task.
            DocumentLaunchMode.Never when info.LaunchMode == LaunchMode.SingleInstancePerTask && !Has(ActivityNewDocument) =>
                this,
            DocumentLaunchMode.Never => Drop(Both, $"{mode}, {Ignored}"),
            _ => Add(ActivityNewDocument, true, $"{mode}, which implies NEW_DOCUMENT"),
        };
    }

    /// <summary>Flags that were given in vain.</summary>
    private LaunchFlags NoteIdleFlags(StackedActivity activity)
    {
        var alone = !Has(ActivityNewTask);
        (IntentFlags Flag, bool IsIdle, string Reason)[] notes =
        [
            (ActivityClearTask, alone, "CLEAR_TASK does nothing without NEW_TASK"),
            (ActivityMultipleTask, alone, "MULTIPLE_TASK makes no task without NEW_TASK"),
            (ActivityTaskOnHome, alone, "TASK_ON_HOME does nothing without NEW_TASK"),
            (ActivityResetTaskIfNeeded, alone, "RESET_TASK_IF_NEEDED does nothing without NEW_TASK"),
            (ActivityMultipleTask, IsUnique(activity.Info), $"{activity.HasMode}, so MULTIPLE_TASK is ignored"),
            (ActivityLaunchAdjacent, true, "LAUNCH_ADJACENT is ignored here, since split screen is not modelled"),
        ];
        return notes.Where(note => note.IsIdle && Has(note.Flag)).Aggregate(this, (flags, note) => flags.Note(note.Reason));
    }

    private LaunchFlags Add(IntentFlags flag, bool applies, string reason) =>
        applies && !Has(flag) ? Note(reason) with { Flags = Flags | flag } : this;

    private LaunchFlags Drop(IntentFlags flags, string reason) =>
        Has(flags) ? Note(reason) with { Flags = Flags & ~flags } : this;

    private LaunchFlags Note(string reason) => this with { Reasons = Reasons.Add(reason) };
}
