using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>The Recents screen's list, most recent first. A task stays in it after its last activity has finished.</summary>
internal sealed record RecentTasks(ImmutableList<TaskRecord> Entries, int Limit)
{
    /// <summary>The task came to the front. It takes the place of an older entry for the same thing.</summary>
    public RecentTasks Touch(TaskRecord task)
    {
        if (task.IsHome || (Entries is [var first, ..] && first.Id == task.Id && ReferenceEquals(first.Base, task.Base)))
            return this;
        var rest = Without(entry => entry.Id == task.Id);
        // A task that has just changed its identity is as good as new.
        var isNew = !Entries.Exists(entry => entry.Id == task.Id && ReferenceEquals(entry.Base, task.Base));
        if (isNew && rest.Superseded(task) is { } older)
            rest = rest.Without(entry => entry.Id == older.Id);
        var entries = rest.Entries.Insert(0, task with { Activities = [] });
        return this with { Entries = entries.Count > Limit ? entries.RemoveAt(Limit) : entries };
    }

    /// <summary>The task's last activity has gone.</summary>
    public RecentTasks Emptied(int taskId) => Without(entry => entry.Id == taskId && GoesWhenEmpty(entry.Base));

    public RecentTasks Without(Predicate<TaskRecord> match) => this with { Entries = Entries.RemoveAll(match) };

    /// <summary>An excluded task is shown only while the user is in it.</summary>
    public IEnumerable<TaskRecord> Shown(int? frontTaskId) =>
        Entries.Where(entry => entry.Id == frontTaskId || entry.Exclusion is null);

    /// <summary>The excluded tasks that neither Recents nor Back leads to any more. Android ends them.</summary>
    public IEnumerable<TaskRecord> Unreachable(TaskStacks stacks) => Entries.Where(entry => entry.Exclusion is not null)
        .Select(entry => stacks.Find(entry.Id)).OfType<TaskRecord>().Where(task => task.Z < stacks.Home?.Z);

    /// <summary>A document that only a flag made one goes, unless it asked to be retained.</summary>
    private static bool GoesWhenEmpty(StackedActivity root) => root.Info.AutoRemoveFromRecents
        || (root.Intent.Has(ActivityNewDocument) && !root.Intent.Has(ActivityRetainInRecents)
            && root.Info.DocumentLaunchMode == DocumentLaunchMode.None);

    private static bool SameIntent(TaskRecord entry, Intent intent) => entry.Base.Intent.FilterEquals(intent);

    private TaskRecord? Superseded(TaskRecord task)
    {
        var intent = task.Base.Intent;
        var own = Entries.Where(entry => entry.Base.Uid == task.Base.Uid && entry.IsDocument == task.IsDocument);
        var manyAllowed = intent.Has(ActivityMultipleTask);
        if (!task.IsDocument)
        {
            return manyAllowed ? null : own.FirstOrDefault(entry =>
                (task.Affinity is not null && entry.Affinity == task.Affinity) || SameIntent(entry, intent));
        }
        return own.Where(entry => entry.Base.IsSameActivity(task.Base))
            .Where((entry, index) => index + 1 >= task.Base.Info.MaxRecents || (!manyAllowed && SameIntent(entry, intent)))
            .FirstOrDefault();
    }
}
