using Akka.Actor;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using static AndroidActors.Messages.Activities.ActivityState;

namespace AndroidActors.Actors.Activities.Lifecycle;

// The single steps of an activity's life, each one transaction.
internal sealed partial class ActivitySupervisor
{
    private ClientItem.Launch Launch(ActivityRecord record, InstalledPackage package, AppProcess process)
    {
        (record.Process, record.Configuration, record.LastLaunch) = (process, Configuration, _thread.Process.Kernel.Clock.Uptime);
        record.LaunchCount++;
        Launches.Note(record, LaunchState.Warm);
        _log.Event("am_restart_activity", record.User, record.Hash, TaskIdOf(record), record.Info.Name);
        if (package.Stopped)
            _system.PackageManager.Tell(new SetPackageStopped(package.Name, package.Uid, false));
        if (_root.Default == this && Stacks.TaskOf(record.Token) is { IsHome: true } home
            && home.Activities[0].Token == record.Token)
            _hosts.SetHome(record.ProcessKey);
        return new ClientItem.Launch(ApplicationInfo.Of(package), record.Info, record.Intent, record.SavedState, Configuration);
    }

    private void Resume(ActivityRecord record, ImmutableArray<ClientItem> items)
    {
        var reason = items is [ClientItem.Launch] ? "minimalResumeActivityLocked" : "resumeTopActivityInnerLocked";
        _log.Event("am_set_resumed_activity", record.User, record.Info.Name, reason);
        if (items is not [ClientItem.Launch or ClientItem.Relaunch])
            _log.Event("am_resume_activity", record.User, record.Hash, TaskIdOf(record), record.Info.Name);
        (Resumed, record.Idle, _userLeaving) = (record, false, false);
        _idleTimeout?.Dispose();
        _idleTimeout = null;
        record.IsTopResumed = HasFocus;
        items = [.. items, .. record.Pending.OrderBy(item => item is ClientItem.NewIntent), new ClientItem.TopResumed(HasFocus)];
        Transact(record, items, ActivityState.Resumed, LifecycleState.Resumed);
        record.Pending.Clear();
        Finish(_noHistoryAsleep.Where(other => other != record), "resume-no-history");
        _noHistoryAsleep.Clear();
    }

    private void Pause(ActivityRecord record)
    {
        var userLeaving = _userLeaving && !record.Finishing;
        var note = userLeaving ? "userLeaving=true" : "userLeaving=false";
        _log.Event("am_pause_activity", record.User, record.Hash, record.Info.Name, note);
        (Resumed, _pausing, _userLeaving) = (null, record, false);
        ClientItem?[] items =
        [
            new ClientItem.TopResumed(false),
            record.Finishing ? new ClientItem.Finishing() : null,
            userLeaving ? new ClientItem.UserLeaving() : null,
        ];
        var timeout = Timeout(record, _timeouts.Pause, "pause", holder => holder.OnPaused(record));
        Transact(record, [.. items.OfType<ClientItem>()], Pausing, LifecycleState.Paused, timeout);
    }

    private void Stop(ActivityRecord record)
    {
        if (record.IsNoHistory && !Sleeping && !IsEvacuating(record))
        {
            var cause = record.Info.NoHistory ? "has noHistory" : "was started with NO_HISTORY";
            Explain([$"{record.Info.Name.SimpleName} {cause}, so it was finished when it was hidden"], append: true);
            Finish([record], "stop-no-history");
            return;
        }
        if (record.IsNoHistory)
            _noHistoryAsleep.Add(record);
        _log.Event("am_stop_activity", record.User, record.Hash, record.Info.Name);
        var timeout = Timeout(record, _timeouts.Stop, "stop", holder => holder.OnStopped(record, null));
        Transact(record, [], Stopping, LifecycleState.Stopped, timeout);
    }

    /// <summary>One that the user cannot see goes at once. One on screen stays until its successor is there.</summary>
    private void BeginFinishing(ActivityRecord record, string caller)
    {
        record.Pending.Clear();
        if (record.Process is null)
        {
            Forget(record);
            return;
        }
        // It comes here again once it has paused.
        if (record.State is ActivityState.Resumed or Pausing)
            return;
        _stopping.Remove(record);
        var successorShows = Top is { Visible: true, Process: not null };
        if (!record.Visible || record.State is Stopping or Stopped || (successorShows && Stacks.Front!.Id != record.TaskId))
        {
            Destroy(record, $"finish-imm:{caller}");
            return;
        }
        if (successorShows)
            record.DestroyReason = "finish-idle";
        _stopping.Add(record);
    }

    private void Destroy(ActivityRecord record, string reason)
    {
        _log.Event("am_destroy_activity", record.User, record.Hash, record.TaskId, record.Info.Name, reason);
        var timeout = Timeout(record, _timeouts.Destroy, "destroy", holder => holder.Forget(record));
        Transact(record, [], Destroying, LifecycleState.Destroyed, timeout);
    }

    private void Transact(
        ActivityRecord record, ImmutableArray<ClientItem> items, ActivityState state, LifecycleState target,
        IDisposable? timeout = null)
    {
        record.Enter(state, timeout);
        _hosts.Touch(record);
        Send(record, items, target);
    }

    /// <summary>The system never waits for an app for long: after the limit, it goes on as if the app had answered.</summary>
    private IDisposable Timeout(ActivityRecord record, TimeSpan limit, string step, Action<ActivitySupervisor> goOn) =>
        _thread.After(limit, () =>
        {
            _log.Warn(Tag, $"Activity {step} timeout for {record}");
            // Its task may have moved to another display.
            var holder = _root.Holding(record.Token) ?? this;
            goOn(holder);
            holder.Reconcile();
        });
}
