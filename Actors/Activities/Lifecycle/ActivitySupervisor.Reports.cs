using Akka.Actor;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using static AndroidActors.Messages.Activities.ActivityState;

namespace AndroidActors.Actors.Activities.Lifecycle;

// What apps report, and what happens to their processes. The caller reconciles afterwards.
internal sealed partial class ActivitySupervisor
{
    /// <summary>Processes whose node is leaving. Their activities stop as if hidden, so that they save their state.</summary>
    private readonly Dictionary<ProcessKey, AppProcess> _evacuating = [];
    private readonly HashSet<ProcessKey> _evacuated = [];

    /// <summary>What a crash did, for the explanation of the death that follows it.</summary>
    private ImmutableArray<string> _crashVictims = [];

    public static void OnResumed(ActivityRecord record) => (record.HasState, record.SavedState) = (false, null);

    public void OnIdle(ActivityRecord record) => record.Idle |= record == Resumed;

    public void OnPaused(ActivityRecord record)
    {
        if (record.State != Pausing)
            return;
        _pausing = _pausing == record ? null : _pausing;
        record.Enter(Paused);
        if (record.Finishing)
            BeginFinishing(record, "completePausedLocked");
        // When a task came from another display, two were pausing, and this one may have been hidden meanwhile.
        else if (!record.Visible && !_stopping.Contains(record))
            _stopping.Add(record);
    }

    /// <summary>With no state, as after a timeout, the record is stopped but cannot survive its process.</summary>
    public void OnStopped(ActivityRecord record, Bundle? savedState)
    {
        if (record.State != Stopping)
            return;
        if (savedState is not null)
            (record.HasState, record.SavedState, record.LaunchCount) = (true, savedState, 0);
        record.Enter(Stopped);
        _hosts.Touch(record);
        _hosts.OnStopped(record, _root.Focused.Top);
    }

    public void OnDestroyed(ActivityRecord record)
    {
        if (record.State == Destroying)
            Forget(record);
    }

    public void OnProcessEvent(IProcessEvent news)
    {
        switch (news)
        {
            case ProcessAttached(var process):
                _hosts.OnAttached(process);
                break;
            case ProcessStartFailed(var key, var cause):
                _hosts.OnGone(key);
                var waiting = Array.FindAll(RecordsOf(key), record => record.Visible && record.Process is null);
                var failure = $"was finished, since its process did not start: {cause}";
                Explain(waiting.Select(record => $"{record.Info.Name.SimpleName} {failure}"), append: true);
                Finish(waiting, "starting-proc-removed");
                break;
            case ProcessCrashed(var process, var tooOften):
                OnCrashed(process, tooOften);
                break;
            case ProcessDied(var process, var cause):
                OnDied(process, cause);
                break;
            case ProcessEvacuating(var process):
                _evacuating[process.Key] = process;
                break;
        }
    }

    private bool IsEvacuating(ActivityRecord record) => _evacuating.Count > 0 && _evacuating.ContainsKey(record.ProcessKey);

    private void ReportEvacuations()
    {
        foreach (var (key, process) in _evacuating)
        {
            if (_hosts.RecordsOf(key).All(record => record.Process is null || record.State == Stopped) && _evacuated.Add(key))
                _system.ActivityManager.Tell(new KillProcess(process, "its node is drained"));
        }
    }

    private void OnIdleTimeout()
    {
        _log.Warn(Tag, $"Activity idle timeout for {Top}");
        Resumed?.Idle = true;
        OnSettled(timedOut: true);
        Reconcile();
    }

    /// <summary>The top activity of each of its tasks goes, so that the crash is not started again straight away.</summary>
    private void OnCrashed(AppProcess process, bool tooOften)
    {
        var own = Array.FindAll(RecordsOf(process.Key), record => record.Process == process || record.Visible);
        var doomed = new List<ActivityRecord>(tooOften ? own : []);
        foreach (var record in own.Where(record => Stacks.TaskOf(record.Token)?.Top.Token == record.Token))
        {
            _log.Warn(Tag, $"  Force finishing activity {record.Info.Name}");
            doomed.Add(record);
            // The one below may have started it, and would do so again on resuming.
            if (Stacks.TaskOf(record.Token) is { IsHome: false, Activities: [.., var below, _] }
                && _records[below.Token] is { State: Started or ActivityState.Resumed or Pausing or Paused } caller)
            {
                _log.Warn(Tag, $"  Force finishing activity {caller.Info.Name}");
                doomed.Add(caller);
            }
        }
        _crashVictims = [.. doomed.Distinct().Select(record => $"{record.Info.Name.SimpleName} was finished by the crash")];
        Finish(doomed, "crashed");
    }

    private void OnDied(AppProcess process, string cause)
    {
        var now = _thread.Process.Kernel.Clock.Uptime;
        var reasons = new List<string>(_crashVictims);
        var lost = new List<ActivityRecord>();
        _crashVictims = [];
        _hosts.OnGone(process.Key);
        _evacuating.Remove(process.Key);
        _evacuated.Remove(process.Key);
        foreach (var record in RecordsOf(process.Key).Where(record => record.Process == process))
        {
            var loss = LifecycleRules.LostAtDeath(record, now);
            Detach(record);
            if (record.Finishing)
            {
                Forget(record);
                continue;
            }
            reasons.Add(loss is null
                ? $"{record.Info.Name.SimpleName} stays in task {TaskIdOf(record)}, and is created again when it is next shown"
                : $"{record.Info.Name.SimpleName} left task {TaskIdOf(record)}: {loss}");
            if (loss is null)
                continue;
            _log.Warn(Tag, $"Force removing {record}: app died, no saved state");
            lost.Add(record);
        }
        Finish(lost, "proc died without state saved");
        if (reasons.Count > 0)
            Array.ForEach(Explained.Death(process, cause, reasons), _system.ActivityManager.Tell);
    }

    /// <summary>The record has no instance any more.</summary>
    private void Detach(ActivityRecord record)
    {
        record.Enter(Destroyed);
        record.Process = null;
        _stopping.Remove(record);
        _noHistoryAsleep.Remove(record);
        (Resumed, _pausing) = (Resumed == record ? null : Resumed, _pausing == record ? null : _pausing);
    }

    private void Forget(ActivityRecord record)
    {
        Detach(record);
        _asleep = _asleep == record ? null : _asleep;
        _records.Remove(record.Token);
        _hosts.Remove(record);
        _root.OnForgotten(this, record);
    }
}
