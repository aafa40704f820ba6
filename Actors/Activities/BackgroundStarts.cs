using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities;

/// <summary>Android 10's limit on starting activities from the background.</summary>
internal sealed class BackgroundStarts(Clock clock, TimeSpan grace)
{
    private readonly Dictionary<int, TimeSpan> _lastActive = [];

    /// <summary>An app that has just started or finished an activity may start another, even while it is not visible.</summary>
    public void NoteActive(int uid) => _lastActive[uid] = clock.Uptime;

    /// <summary>The user pressed Home, and is not to be pulled back.</summary>
    public void EndGrace() => _lastActive.Clear();

    public bool MayComeToFront(int uid, ActivitySupervisor supervisor, PackageIndex packages) =>
        !Uids.IsApp(uid)
        || supervisor.HasVisibleActivity(uid)
        || supervisor.Stacks.Front?.Activities.Exists(activity => activity.Uid == uid) == true
        || (_lastActive.TryGetValue(uid, out var active) && clock.Uptime - active < grace)
        || PermissionRules.IsGranted(packages, uid, "android.permission.SYSTEM_ALERT_WINDOW");
}
