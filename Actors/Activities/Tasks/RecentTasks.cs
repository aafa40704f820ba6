using AndroidActors.Messages.Content;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>The list behind the Recents screen, most recent first. A task stays in it after its last activity has finished.</summary>
internal sealed record RecentTasks(ImmutableList<TaskRecord> Entries, int Limit)
{
    /// <summary>The task came to the front. It takes the place of an older entry for the same thing.</summary>
    public RecentTasks Touch(TaskRecord task)
    {
        if (task.IsHome || (Entries is [var first, ..] && first.Id == task.Id && ReferenceEquals(first.Base, task.Base)))
            return this;
        var entries = Entries.RemoveAll(entry => entry.Id == task.Id);
        if (entries.Count == Entries.Count && Superseded(task) is { } older)
            entries = entries.RemoveAll(entry => entry.Id == older.Id);
        entries = entries.Insert(0, task with { Activities = [] });
        return this with { Entries = entries.Count > Limit ? entries.RemoveAt(Limit) : entries };
    }

    /// <summary>The task's last activity has gone. A document goes with it, unless it asked to be retained.</summary>
    public RecentTasks Emptied(int taskId) => Without(entry => entry.Id == taskId
        && (entry.IsDocument ? !entry.Base.Intent.Has(ActivityRetainInRecents) : entry.Base.Info.AutoRemoveFromRecents));

    public RecentTasks Without(Predicate<TaskRecord> match) => this with { Entries = Entries.RemoveAll(match) };

    /// <summary>An excluded task is shown only while the user is in it.</summary>
    public IEnumerable<TaskRecord> Shown(int? frontTaskId) => Entries.Where(entry =>
        entry.Id == frontTaskId || !(entry.Base.Info.ExcludeFromRecents || entry.Base.Intent.Has(ActivityExcludeFromRecents)));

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

    private static bool SameIntent(TaskRecord entry, Intent intent) => entry.Base.Intent.FilterEquals(intent);
}
