using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Activities.Lifecycle;

/// <summary>
/// Has one <see cref="ActivitySupervisor"/> for each user on each display, and keeps what they share. Only the current user's
/// show anything, and of those, one has the focus.
/// </summary>
internal sealed class ActivityRoot(BinderThread thread, SystemContext system, Func<int, PackageIndex> packagesOfUser)
{
    private readonly Dictionary<int, RecentTasks> _recents = [];
    private readonly Dictionary<int, (int Id, bool HasWrapped)> _nextTaskIds = [];
    private ImmutableArray<DisplayInfo> _displays = [];
    private ImmutableArray<ActivitySupervisor> _all = [];
    private FocusChanged _focus = new(null);
    private UserTable _users = UserTable.OwnerOnly;
    private int _focusedDisplay;

    public ActivityHosts Hosts { get; } = new(system.ActivityManager);

    public int CurrentUser { get; private set; }

    public bool Sleeping { get; private set; }

    /// <summary>What the user has chosen.</summary>
    public Configuration RequestedConfiguration { get; set; } = system.Mode.Configuration;

    /// <summary>What is in force on the default display.</summary>
    public Configuration Configuration { get; private set; } = system.Mode.Configuration;

    /// <summary>Called when a display's Home has ended, or it has no task left to show.</summary>
    public Action<ActivitySupervisor>? StartHome { get; set; }

    /// <summary>Told of each record that has finished and been destroyed.</summary>
    public Action<ActivityRecord>? Forgotten { get; set; }

    public ImmutableArray<ActivitySupervisor> All => _all;

    public ActivitySupervisor Focused => On(CurrentUser, _focusedDisplay);

    public ActivitySupervisor Default => On(CurrentUser, DisplayInfo.Default);

    public PackageIndex PackagesOf(int user) => packagesOfUser(user);

    public DisplayInfo? FindDisplay(int id) => _displays.FirstOrDefault(display => display.Id == id);

    public bool HasDisplay(int id) => id == DisplayInfo.Default || FindDisplay(id) is not null;

    public ActivitySupervisor On(int user, int display)
    {
        foreach (var known in _all)
        {
            if (known.User == user && known.Display == display)
                return known;
        }
        _all = _all.Add(new ActivitySupervisor(thread, system, this, user, display));
        return _all[^1];
    }

    /// <summary>The focused display's comes first.</summary>
    public IEnumerable<ActivitySupervisor> Of(int user) => _all.Where(each => each.User == user && HasDisplay(each.Display))
        .OrderBy(each => each.Display == _focusedDisplay ? -1 : each.Display);

    public ActivitySupervisor? Holding(int token) => _all.FirstOrDefault(each => each.Find(token) is not null);

    public ActivitySupervisor? WithTask(int id) => _all.FirstOrDefault(each => each.Stacks.Find(id) is not null);

    public RecentTasks RecentsOf(int user) =>
        _recents.GetValueOrDefault(user) ?? new([], thread.Process.Kernel.Settings.GetInt("activities.max-recents"));

    public void SetRecents(int user, RecentTasks recents)
    {
        if (_users.Find(user) is not null)
            _recents[user] = recents;
    }

    /// <summary>A user's displays number their tasks together, in a range that is the user's own.</summary>
    public int NextTaskId(int user)
    {
        var (last, hasWrapped) = _nextTaskIds.GetValueOrDefault(user, (TaskIds.First(user), false));
        var own = _all.RemoveAll(each => each.User != user);
        var next = own.Select(each => each.Stacks.NextTaskId).Append(last).Max();
        if (hasWrapped |= TaskIds.IsPastEnd(user, next))
        {
            var tasks = own.SelectMany(each => each.Stacks.Tasks).Concat(RecentsOf(user).Entries);
            next = TaskIds.Free(user, next, tasks.Select(task => task.Id));
            foreach (var each in own)
                each.Rearrange(each.Stacks with { NextTaskId = next });
        }

        _nextTaskIds[user] = (next, hasWrapped);
        return next;
    }

    public void Reconcile()
    {
        foreach (var supervisor in _all)
            supervisor.Reconcile();
    }

    public void SetSleeping(bool sleeping)
    {
        Sleeping = sleeping;
        foreach (var supervisor in _all)
            supervisor.NoteSleep();
        Reconcile();
    }

    /// <summary>The caller reconciles afterwards.</summary>
    public void Focus(ActivitySupervisor supervisor)
    {
        if (supervisor.User != CurrentUser || supervisor.Display == _focusedDisplay)
            return;
        Focused.SetTopResumed(false);
        _focusedDisplay = supervisor.Display;
    }

    public void SetUsers(UserTable users)
    {
        _users = users;
        DropGone();
        if (users.Current == CurrentUser)
            return;
        var leaving = Of(CurrentUser).ToArray();
        (CurrentUser, _focusedDisplay) = (users.Current, DisplayInfo.Default);
        Array.ForEach(leaving, supervisor => supervisor.Reconcile());
        if (Default.Stacks.Home is { } home)
            Hosts.SetHome(Default.Find(home.Activities[0].Token)!.ProcessKey);
        ShowEveryDisplay();
    }

    /// <summary>A display that has gone leaves its tasks on top of the default display's. Its Home is finished.</summary>
    public void SetDisplays(ImmutableArray<DisplayInfo> displays)
    {
        _displays = displays;
        _focusedDisplay = HasDisplay(_focusedDisplay) ? _focusedDisplay : DisplayInfo.Default;
        // Each user's share of the display adds to one explanation.
        List<string> moved = [];
        foreach (var gone in _all.Where(each => !HasDisplay(each.Display) && each.Stacks.Front is not null))
        {
            var heir = On(gone.User, DisplayInfo.Default);
            var moving = gone.Stacks.Tasks.Where(task => !task.IsHome).Reverse().ToArray();
            foreach (var task in moving)
                heir.Adopt(gone, task, inFront: true);
            if (moving.Length > 0)
                Focus(heir);
            moved.AddRange(moving.Select(task => $"Task {task.Id} moved to display 0"));
            gone.Explain([$"Display {gone.Display} was removed", .. moved]);
            var home = gone.Stacks.Tasks.SelectMany(task => task.Activities);
            gone.Apply(new TaskChange(gone.Stacks).Finish([.. home], "finish-activity"));
            NextTaskId(gone.User);
        }
        DropGone();
        ShowEveryDisplay();
    }

    public void NoteConfiguration(Configuration inForce)
    {
        if (inForce != Configuration)
            system.Publish(new ConfigurationChanged(Configuration, inForce));
        Configuration = inForce;
    }

    /// <summary>Tells the other services what has changed.</summary>
    public void Publish()
    {
        var focused = Focused;
        Hosts.SendClaims(focused.Top, Sleeping);
        var view = focused.Resumed?.View;
        var asleep = Sleeping && view is null;
        if ((view, asleep, focused.Display) != (_focus.Focused, _focus.Asleep, _focus.Display))
            system.Publish(_focus = new FocusChanged(view) { Asleep = asleep, Display = focused.Display });
    }

    /// <summary>Tells the usage statistics of a record's new state.</summary>
    public void NoteState(ActivityRecord record)
    {
        UsageEventType? type = record.State switch
        {
            ActivityState.Resumed => UsageEventType.ActivityResumed,
            ActivityState.Paused => UsageEventType.ActivityPaused,
            ActivityState.Stopped or ActivityState.Destroyed => UsageEventType.ActivityStopped,
            _ => null,
        };
        if (type is not null)
            system.Publish(new ActivityUsed(record.Token, record.Info.RealName, record.User, type.Value));
    }

    /// <summary>The activities of a user or display that has gone may take a while to be destroyed.</summary>
    public void OnForgotten(ActivitySupervisor supervisor, ActivityRecord record)
    {
        Forgotten?.Invoke(record);
        if (supervisor.IsEmpty && IsGone(supervisor))
            DropGone();
    }

    private bool IsGone(ActivitySupervisor supervisor) => !HasDisplay(supervisor.Display) || _users.Find(supervisor.User) is null;

    private void DropGone()
    {
        _all = _all.RemoveAll(each => each.IsEmpty && IsGone(each));
        foreach (var gone in _recents.Keys.Union(_nextTaskIds.Keys).Except(_users.Ids).ToArray())
        {
            _recents.Remove(gone);
            _nextTaskIds.Remove(gone);
        }
    }

    private void ShowEveryDisplay()
    {
        foreach (var display in _displays)
            On(CurrentUser, display.Id).Reconcile();
    }
}
