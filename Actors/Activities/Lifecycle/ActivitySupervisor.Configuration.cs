using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Activities.Lifecycle;

// The device's configuration, and what a change of it does to an activity.
internal sealed partial class ActivitySupervisor
{
    public Configuration Configuration { get; private set; } = new();

    public void SetConfiguration(Configuration requested)
    {
        Explain(requested == _root.RequestedConfiguration
            ? [$"The configuration stayed {requested}", "So no activity is told or created again"]
            : [$"The device's settings became: {requested}"]);
        _root.RequestedConfiguration = requested;
        _root.Reconcile();
        if (Configuration.Landscape != requested.Landscape)
            Explain(["The screen did not turn: a visible activity fixes it with screenOrientation"], append: true);
    }

    /// <summary>An activity meets a new configuration only while visible, so a stopped one is relaunched on its return.</summary>
    private ImmutableArray<ClientItem> Reconfigure(ActivityRecord record, InstalledPackage package, bool isTop)
    {
        var changes = record.Configuration.Diff(Configuration);
        if (changes == ConfigChanges.None)
            return [];
        record.Configuration = Configuration;
        var name = record.Info.Name.SimpleName;
        var unhandled = LifecycleRules.Unhandled(record.Info, package.Info.TargetSdk, changes);
        if (unhandled == ConfigChanges.None)
        {
            Explain([$"{name} got onConfigurationChanged: its configChanges covers {Names(changes)}"], append: true);
            return [new ClientItem.ConfigurationChange(Configuration)];
        }
        Explain([$"{name} was destroyed and created again: its configChanges lacks {Names(unhandled)}"], append: true);
        Launches.Note(record, LaunchState.Warm);
        var tag = isTop ? "am_relaunch_resume_activity" : "am_relaunch_activity";
        _log.Event(tag, record.User, record.Hash, TaskIdOf(record), record.Info.Name);
        return [new ClientItem.Relaunch(Configuration)];

        static string Names(ConfigChanges set) =>
            string.Join('|', Enum.GetValues<ConfigChanges>().Where(bit => (set & bit) != 0).Select(Wording.Name));
    }
}
