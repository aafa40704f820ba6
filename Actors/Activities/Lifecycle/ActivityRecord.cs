using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities.Lifecycle;

/// <summary>The system's record of one activity's life. It outlives the activity's instances and processes.</summary>
internal sealed class ActivityRecord(StackedActivity activity, CallingIdentity launchedBy, bool launchedFromHome)
{
    private IDisposable? _timeout;

    public int Token => activity.Token;

    public ActivityInfo Info => activity.Info;

    public Intent Intent => activity.Intent;

    public int Uid => activity.Uid;

    public bool IsNoHistory => activity.IsNoHistory;

    public CallingIdentity LaunchedBy => launchedBy;

    public bool LaunchedFromHome => launchedFromHome;

    public ProcessKey ProcessKey { get; } = new(activity.Info.ProcessName, activity.Uid);

    public int User => Uids.User(Uid);

    public int Hash => RecordHash.Of(-Token);

    /// <summary>The task that it is in, or was last in.</summary>
    public int TaskId { get; set; }

    public ActivityState State { get; private set; }

    public Action<ActivityRecord>? StateChanged { get; init; }

    /// <summary>The process that has its instance; null while it has none.</summary>
    public AppProcess? Process { get; set; }

    /// <summary>How it left its task; null until it is finishing.</summary>
    public Finished? Finished { get; set; }

    public bool Finishing => Finished is not null;

    /// <summary>What the event log will say when it is destroyed after waiting for the top activity to go idle.</summary>
    public string DestroyReason { get; set; } = "finish-imm:activityIdleInternalLocked";

    /// <summary>A transaction for it does not fit through Binder, so it must not be started again.</summary>
    public bool GivenUp { get; set; }

    public bool Visible { get; set; }

    /// <summary>It has been told that it is the resumed activity of the focused display.</summary>
    public bool IsTopResumed { get; set; }

    /// <summary>Its process has had nothing left to do since it was resumed.</summary>
    public bool Idle { get; set; }

    /// <summary>Whether a new instance can take up where it is. One that has never run has nothing to lose.</summary>
    public bool HasState { get; set; } = true;

    public Bundle? SavedState { get; set; }

    /// <summary>The configuration that its instance has.</summary>
    public Configuration Configuration { get; set; } = new();

    /// <summary>Results and new intents that wait for its next resume.</summary>
    public List<ClientItem> Pending { get; } = [];

    /// <summary>Launches since it last saved its state.</summary>
    public int LaunchCount { get; set; }

    public TimeSpan LastLaunch { get; set; }

    public ActivityView View => new(Token, Info.Name, State, Process) { User = User };

    /// <summary>Changes the state, and ends the wait for the app that the old state had.</summary>
    public void Enter(ActivityState state, IDisposable? timeout = null)
    {
        _timeout?.Dispose();
        var changes = state != State;
        (State, _timeout) = (state, timeout);
        if (changes)
            StateChanged?.Invoke(this);
    }

    public override string ToString() => $"ActivityRecord{{{Hash:x} u{User} {Info.Name} t{TaskId}{(Finishing ? " f" : "")}}}";
}
