using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Activities;

namespace AndroidActors.Actors.Activities.Lifecycle;

/// <summary>Times a start until something is on screen, which here is when the top activity's process goes idle.</summary>
internal sealed class LaunchTimer(Clock clock, ProcessLog log, DeviceMetrics? metrics)
{
    private readonly HashSet<ActivityRecord> _created = [];
    private TaskCompletionSource<WaitResult>? _shown;
    private TimeSpan _began;
    private LaunchState _state;

    /// <summary>Completes when the launch under way ends. Null if there is none.</summary>
    public Task<WaitResult>? Current => _shown?.Task;

    /// <summary>A start during another, as by a trampoline, counts as part of the first.</summary>
    public void Begin()
    {
        if (_shown is null)
            (_shown, _began, _state) = (new(TaskCreationOptions.RunContinuationsAsynchronously), clock.Uptime, LaunchState.Hot);
    }

    /// <summary>The launch needed a new process or a new instance.</summary>
    public void Note(ActivityRecord record, LaunchState state)
    {
        if (_shown is null)
            return;
        _state = state < _state ? state : _state;
        _created.Add(record);
    }

    public void End(ActivityRecord? top, bool timedOut)
    {
        if (_shown is not { } shown)
            return;
        _shown = null;
        var time = clock.Uptime - _began;
        // What was launched may have crashed or finished. The activity that shows instead was not launched, cold or warm.
        var state = timedOut || (_created.Count > 0 && (top is null || !_created.Contains(top))) ? LaunchState.Unknown : _state;
        _created.Clear();
        if (top is not null && state is LaunchState.Cold or LaunchState.Warm)
        {
            log.Event("am_activity_launch_time", top.User, top.Hash, top.Info.Name, (long)time.TotalMilliseconds);
            log.Info(ActivitySupervisor.Tag, $"Displayed {top.Info.Name}: +{Format(time)}");
        }
        if (top is not null && state != LaunchState.Unknown)
            metrics?.Launched(top.Info.Name.Package, state, time);
        shown.SetResult(new WaitResult(StartResult.Success, timedOut, state, top?.Info.Name, timedOut ? null : time));
    }

    public static string Format(TimeSpan time) =>
        (time.TotalMinutes >= 1 ? $"{(int)time.TotalMinutes}m" : "") + (time.TotalSeconds >= 1 ? $"{time.Seconds}s" : "")
        + $"{time.Milliseconds}ms";
}
