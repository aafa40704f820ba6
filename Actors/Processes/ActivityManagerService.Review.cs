using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

// What follows from a change of priorities: which processes are no longer wanted, and which are asked to shrink.
internal sealed partial class ActivityManagerService
{
    protected override void AfterMessage() => Review();

    private void Review()
    {
        var changed = _processes.Priorities.Changed;
        if (changed.Count == 0 && !_processes.NeedsReview)
            return;
        do
        {
            while (changed.TryDequeue(out var entry))
            {
                if (ProcessList.IsLive(entry))
                    Review(entry);
            }
        }
        while (_limits.KillOne() || _killer.KillOne());
        _processes.NeedsReview = false;
        _trimmer.FollowFactor();
    }

    private void Review(ProcessEntry entry)
    {
        if (entry.NeedsRollCall)
            _processes.CallRoll(entry);
        _memory.Weigh(entry);
        var isEmpty = entry.Band is { State: ProcState.CachedEmpty, InDoubt: false };
        // A process whose task was removed is spared for good once the user is back in it.
        entry.AwaitsKill &= entry.Band is not { State: ProcState.Top, Adj: OomAdj.Foreground };
        if (entry is { AwaitsKill: true, RollCalls: 0 } && (isEmpty || OnlyServesInBackground(entry)))
            _processes.Kill(entry, "remove task", "its task was removed from Recents");
        else if (isEmpty && entry.Need == Need.Unclaimed && Uids.IsIsolated(entry.Key.Uid))
            _processes.Kill(entry, "isolated not needed", "it was isolated, and its service had ended");
        else
            _trimmer.Update(entry);
    }

    /// <summary>Every claim that the services had reason to make when the roll was called has arrived.</summary>
    private void OnRollCalled(ProcessEntry entry)
    {
        if (--entry.RollCalls > 0)
            return;
        if (entry.Process is not null)
            _processes.Priorities.Reassess(entry);
        else if (entry.Arrived is { } process)
            Bind(entry, process);
    }

    private void OnTaskRemoved(TaskRemoved removed)
    {
        var package = PackagesOf(removed.Uid).Find(removed.Package);
        var entries = Array.FindAll(_processes.Of(package), entry => entry.Process is not null);
        if (entries.Any(entry => _processes.Priorities.ClaimsOf(entry.Key).Any(OomRules.IsForegroundService)))
            return;
        foreach (var entry in entries)
        {
            // The roll call lets a started service have its onTaskRemoved first.
            entry.AwaitsKill = true;
            _processes.CallRoll(entry);
        }
    }

    /// <summary>A started service does not save its process when the task is removed. It is restarted, if it is sticky.</summary>
    private bool OnlyServesInBackground(ProcessEntry entry) =>
        entry.Band is { State: ProcState.Service, Adj: >= OomAdj.Service }
        && !_processes.Priorities.ClaimsOf(entry.Key).Any(claim => OomRules.IsActivity(claim) || claim.State == ProcState.Home);

    /// <summary>Chooses them all first, since each death changes the priorities of others.</summary>
    private void KillFrom(int adj, IEnumerable<ProcessEntry> candidates, string reason)
    {
        var chosen = candidates.Where(entry => !entry.Band.InDoubt && _processes.Priorities.Of(entry).Adj >= adj).ToArray();
        foreach (var entry in chosen)
            _processes.Kill(entry, reason);
    }
}
