using Akka.Actor;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using static AndroidActors.Messages.Activities.ActivityState;

namespace AndroidActors.Actors.Activities.Lifecycle;

// The order of every switch: pause the old activity, show the new one, and stop the old one only when the new one is idle.
internal sealed partial class ActivitySupervisor
{
    /// <summary>Hidden or finishing, and waiting for the top activity to go idle.</summary>
    private readonly List<ActivityRecord> _stopping = [];

    /// <summary>noHistory activities that stopped because the screen went off. They finish when another activity resumes.</summary>
    private readonly List<ActivityRecord> _noHistoryAsleep = [];
    private List<ActivityRecord> _visible = [];
    private ActivityRecord? _pausing;
    private ActivityRecord? _asleep;
    private ActivityRecord? _claimedTop;
    private ActivityView? _focus;
    private IDisposable? _idleTimeout;
    private bool _userLeaving;

    /// <summary>Called when no task is left to show.</summary>
    public Action? StartHome { get; set; }

    public bool Sleeping { get; private set; }

    /// <summary>What the user has chosen.</summary>
    public Configuration RequestedConfiguration { get; private set; } = new();

    public Configuration Configuration { get; private set; } = new();

    public void SetConfiguration(Configuration requested)
    {
        RequestedConfiguration = requested;
        Explain([$"The device's settings became: {requested}"]);
        Reconcile();
        if (Configuration.Landscape != requested.Landscape)
            Explain(["The screen did not turn: a visible activity fixes it with screenOrientation"], append: true);
    }

    public void SetSleeping(bool sleeping)
    {
        (Sleeping, _asleep) = (sleeping, sleeping ? Top : null);
        _hosts.Touch(Top);
        Reconcile();
    }

    /// <summary>Takes the next step that nothing is waiting on. Every report and timeout calls it again.</summary>
    public void Reconcile()
    {
        if (Stacks.Front is null && _pausing is null && Resumed is null)
            StartHome?.Invoke();
        // While the screen is off, a new top activity still resumes once before it is put to sleep.
        List<ActivityRecord> visible = Sleeping && Top == _asleep ? [] : [.. Stacks.Visible(IsTranslucent).Select(activity => _records[activity.Token])];
        visible.RemoveAll(IsEvacuating);
        var top = visible.Count > 0 && visible[0] == Top ? visible[0] : null;
        if (Resumed is { } resumed && resumed != top)
            Pause(resumed);
        if (_pausing is null)
            Show(visible, top);
        Publish();
    }

    private void Show(List<ActivityRecord> visible, ActivityRecord? top)
    {
        foreach (var hidden in _visible.Except(visible))
        {
            hidden.Visible = false;
            _hosts.Touch(hidden);
            if (hidden is { State: Paused or Started, Process: not null } && !_stopping.Contains(hidden))
                _stopping.Add(hidden);
        }
        _visible = visible;
        var before = Configuration;
        Configuration = LifecycleRules.InForce(RequestedConfiguration, Configuration, (visible.Count > 0 ? visible : Top is null ? [] : [Top]).Select(record => record.Info));
        if (Configuration != before)
            _system.Publish(new ConfigurationChanged(before, Configuration));
        foreach (var record in visible)
        {
            if (!record.Visible)
                _hosts.Touch(record);
            record.Visible = true;
            _stopping.Remove(record);
            Show(record, record == top);
        }
        if (top is null || (top == Resumed && top.Idle))
            OnSettled(timedOut: false);
        else
            _idleTimeout ??= _thread.After(_timeouts.Idle, OnIdleTimeout);
        if (Sleeping && top is not null && top == Resumed)
            SetSleeping(true);
    }

    private void Show(ActivityRecord record, bool isTop)
    {
        var package = _packages().Find(record.Info.Name.Package);
        // Its package has just been removed. The force stop that follows finishes it.
        if (package is null)
            return;
        ImmutableArray<ClientItem> items;
        if (record.Process is not null)
        {
            items = Reconfigure(record, package, isTop);
        }
        else if (_hosts.Attached(record.ProcessKey) is { } process)
        {
            items = [Launch(record, package, process)];
        }
        else
        {
            Launches.Note(LaunchState.Cold);
            _hosts.Request(new StartProcess(record.ProcessKey, package, "activity", record.Info.Name));
            return;
        }

        var isNewInstance = items is [ClientItem.Launch or ClientItem.Relaunch];
        if (isTop && (record != Resumed || isNewInstance))
            Resume(record, items);
        else if (isNewInstance)
            Transact(record, items, Paused, LifecycleState.Paused);
        else if (record.State is Stopping or Stopped)
            Transact(record, items, Started, LifecycleState.Started);
        else if (!items.IsEmpty)
            Send(record, items);
    }

    private ClientItem.Launch Launch(ActivityRecord record, InstalledPackage package, AppProcess process)
    {
        (record.Process, record.Configuration, record.LastLaunch) = (process, Configuration, _thread.Process.Kernel.Clock.Uptime);
        record.LaunchCount++;
        Launches.Note(LaunchState.Warm);
        _log.Event("am_restart_activity", record.User, record.Hash, TaskIdOf(record), record.Info.Name);
        if (package.Stopped)
            _system.PackageManager.Tell(new SetPackageStopped(package.Name, false));
        if (Stacks.TaskOf(record.Token) is { IsHome: true } home && home.Activities[0].Token == record.Token)
            _hosts.SetHome(record.ProcessKey);
        return new ClientItem.Launch(ApplicationInfo.Of(package), record.Info, record.Intent, record.SavedState, Configuration);
    }

    /// <summary>An activity meets a new configuration only when it is visible, so a stopped one is relaunched on its return.</summary>
    private ImmutableArray<ClientItem> Reconfigure(ActivityRecord record, InstalledPackage package, bool isTop)
    {
        var changes = record.Configuration.Diff(Configuration);
        if (changes == ConfigChanges.None)
            return [];
        record.Configuration = Configuration;
        var (name, unhandled) = (record.Info.Name.SimpleName, LifecycleRules.Unhandled(record.Info, package.Info.TargetSdk, changes));
        if (unhandled == ConfigChanges.None)
        {
            Explain([$"{name} got onConfigurationChanged: its configChanges covers {Names(changes)}"], append: true);
            return [new ClientItem.ConfigurationChange(Configuration)];
        }
        Explain([$"{name} was destroyed and created again: its configChanges lacks {Names(unhandled)}"], append: true);
        Launches.Note(LaunchState.Warm);
        _log.Event(isTop ? "am_relaunch_resume_activity" : "am_relaunch_activity", record.User, record.Hash, TaskIdOf(record), record.Info.Name);
        return [new ClientItem.Relaunch(Configuration)];

        static string Names(ConfigChanges set) => string.Join('|', Enum.GetValues<ConfigChanges>().Where(bit => (set & bit) != 0).Select(LaunchFlags.Name));
    }

    private void Resume(ActivityRecord record, ImmutableArray<ClientItem> items)
    {
        _log.Event("am_set_resumed_activity", record.User, record.Info.Name, items is [ClientItem.Launch] ? "minimalResumeActivityLocked" : "resumeTopActivityInnerLocked");
        if (items is not [ClientItem.Launch or ClientItem.Relaunch])
            _log.Event("am_resume_activity", record.User, record.Hash, TaskIdOf(record), record.Info.Name);
        (Resumed, record.Idle, _userLeaving) = (record, false, false);
        _idleTimeout?.Dispose();
        _idleTimeout = null;
        Transact(record, [.. items, .. record.Pending.OrderBy(item => item is ClientItem.NewIntent), new ClientItem.TopResumed(true)], ActivityState.Resumed, LifecycleState.Resumed);
        record.Pending.Clear();
        Finish(_noHistoryAsleep.Where(other => other != record), "resume-no-history");
        _noHistoryAsleep.Clear();
    }

    private void Pause(ActivityRecord record)
    {
        var userLeaving = _userLeaving && !record.Finishing;
        _log.Event("am_pause_activity", record.User, record.Hash, record.Info.Name, $"userLeaving={(userLeaving ? "true" : "false")}");
        (Resumed, _pausing, _userLeaving) = (null, record, false);
        ClientItem?[] items =
        [
            new ClientItem.TopResumed(false), record.Finishing ? new ClientItem.Finishing() : null, userLeaving ? new ClientItem.UserLeaving() : null,
        ];
        Transact(record, [.. items.OfType<ClientItem>()], Pausing, LifecycleState.Paused, Timeout(record, _timeouts.Pause, "pause", OnPaused));
    }

    /// <summary>The top activity is idle, or there is none: now the ones that it hid may stop.</summary>
    private void OnSettled(bool timedOut)
    {
        _idleTimeout?.Dispose();
        _idleTimeout = null;
        Launches.End(Top, timedOut);
        var stopping = _stopping.ToArray();
        _stopping.Clear();
        foreach (var record in stopping)
        {
            if (record.Finishing)
                Destroy(record, "finish-idle");
            else
                Stop(record);
        }
    }

    private void Stop(ActivityRecord record)
    {
        if (record.IsNoHistory && !Sleeping && !IsEvacuating(record))
        {
            var cause = record.Info.NoHistory ? "has noHistory" : "was started with NO_HISTORY";
            Explain([$"{record.Info.Name.SimpleName} {cause}, so it was finished when it was hidden"], append: true);
            Finish([record], "stop-no-history");
            _stopping.Remove(record);
            Destroy(record, "finish-idle");
            return;
        }
        if (record.IsNoHistory)
            _noHistoryAsleep.Add(record);
        _log.Event("am_stop_activity", record.User, record.Hash, record.Info.Name);
        Transact(record, [], Stopping, LifecycleState.Stopped, Timeout(record, _timeouts.Stop, "stop", timedOut => OnStopped(timedOut, null)));
    }

    /// <summary>One that the user cannot see goes at once. One on screen stays until its successor is there.</summary>
    private void BeginFinishing(ActivityRecord record)
    {
        record.Pending.Clear();
        if (record.Process is null)
            Forget(record);
        else if (record.State is Stopping or Stopped)
            Destroy(record, "finish-imm");
        else if (record.State is Paused or Started && !_stopping.Contains(record))
            _stopping.Add(record);
    }

    private void Destroy(ActivityRecord record, string reason)
    {
        _log.Event("am_destroy_activity", record.User, record.Hash, record.TaskId, record.Info.Name, reason);
        Transact(record, [], Destroying, LifecycleState.Destroyed, Timeout(record, _timeouts.Destroy, "destroy", Forget));
    }

    private void Transact(ActivityRecord record, ImmutableArray<ClientItem> items, ActivityState state, LifecycleState target, IDisposable? timeout = null)
    {
        record.Enter(state, timeout);
        _hosts.Touch(record);
        Send(record, items, target);
    }

    /// <summary>The system never waits for an app for long: after the limit, it goes on as if the app had answered.</summary>
    private IDisposable Timeout(ActivityRecord record, TimeSpan limit, string step, Action<ActivityRecord> goOn) => _thread.After(limit, () =>
    {
        _log.Warn(Tag, $"Activity {step} timeout for {record}");
        goOn(record);
        Reconcile();
    });

    private bool IsTranslucent(StackedActivity activity) =>
        _packages().Find(activity.Info.Name.Package)?.StandIns.GetValueOrDefault(activity.Info.RealName.ClassName)
            ?.GetValueOrDefault(StandInKeys.Translucent) is { } told ? told == "true" : activity.Info.Translucent;

    private void Publish()
    {
        if (Top != _claimedTop)
        {
            _hosts.Touch(_claimedTop);
            _hosts.Touch(_claimedTop = Top);
        }
        _hosts.SendClaims(Top, Sleeping);
        ReportEvacuations();
        if (Resumed?.View is var focus && focus != _focus)
            _system.Publish(new FocusChanged(_focus = focus) { Asleep = Sleeping });
    }
}
