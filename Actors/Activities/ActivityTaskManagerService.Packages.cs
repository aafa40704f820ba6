using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities;

// What a package's fate means for its activities, and for the tasks that it began.
internal sealed partial class ActivityTaskManagerService
{
    private void OnForceStopped(PackageForceStopped stop)
    {
        var (fate, endsTasks) = stop.Reason switch
        {
            PackageForceStopped.Removed => ("uninstalled", true),
            PackageForceStopped.Disabled => ("disabled", true),
            PackageDataCleared.StopReason => ("cleared", true),
            PackageForceStopped.Replaced => ("updated", false),
            PackageForceStopped.UserStopped => ($"stopped with user {Uids.User(stop.Uid)}", false),
            _ => ("force-stopped", false),
        };
        End(stop.Uid, activity => activity.Info.Name.Package == stop.Package, _ => endsTasks, "force-stop",
            $"{stop.Package} was {fate}");
    }

    /// <summary>Removal, replacement and disabling the whole package end in a force stop. Here, single activities go.</summary>
    private void OnPackageChanged(InstalledPackage before, InstalledPackage? after)
    {
        if (after is not { IsEnabled: true } || !ReferenceEquals(before.Info, after.Info))
            return;
        // A task that an alias began counts as its target's.
        End(after.Uid, WasDisabled, root => root.Info.TargetActivity is null, "disabled-package",
            $"An activity of {after.Name} was disabled");
        // This also looks at translucency again.
        _root.Reconcile();

        bool WasDisabled(StackedActivity activity) => activity.Info.Name.Package == after.Name
            && before.IsComponentEnabled(activity.Info) && !after.IsComponentEnabled(activity.Info);
    }

    /// <summary>If an activity that ends began a task, and takes it along, that task is emptied and leaves Recents.</summary>
    private void End(
        int uid, Predicate<StackedActivity> ends, Predicate<StackedActivity> takesTask, string logReason, string what)
    {
        var user = Uids.User(uid);
        var finished = _root.All.Where(each => each.User == user)
            .SelectMany(supervisor => supervisor.FinishAll(uid, ends, EndsWhole, logReason)).ToList();
        _root.SetRecents(user, _root.RecentsOf(user).Without(EndsWhole));
        List<string> reasons = [];
        if (finished.FindAll(ends) is [_, ..] own)
            reasons.Add($"{Wording.NamesWere(own)} finished");
        if (finished.FindAll(activity => !ends(activity)) is [_, ..] others)
            reasons.Add($"A task that it began goes with it: {Wording.NamesWere(others)} finished");
        if (reasons.Count > 0)
            Focused.Explain([what, .. reasons]);

        bool EndsWhole(TaskRecord task) => ends(task.Base) && takesTask(task.Base);
    }
}
