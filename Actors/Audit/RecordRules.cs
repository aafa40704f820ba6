using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Broadcasts;
using AndroidActors.Actors.Processes;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Actors.Providers;
using AndroidActors.Actors.Services;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Audit;

/// <summary>The invariants of each kind of record. It also notes what is to be compared with other services.</summary>
/// <param name="live">The processes that init knows, by pid.</param>
/// <param name="packages">The packages of each user.</param>
/// <param name="idle">Every delay and timeout has had time to end, so nothing may be under way.</param>
internal sealed class RecordRules(Dictionary<int, ProcessRow> live, Dictionary<int, PackageIndex> packages, bool idle)
{
    public List<string> Faults { get; } = [];

    public Dictionary<string, int> Census { get; } = [];

    public int Entries { get; private set; }

    public List<AppProcess> Processes { get; } = [];

    /// <summary>The links that the priorities are computed from.</summary>
    public List<ProcessLink> Links { get; } = [];

    /// <summary>The links that the bindings and provider connections call for.</summary>
    public List<ProcessLink> Connections { get; } = [];

    /// <summary>The instances that the apps should have, as in <see cref="AppHoldings"/>.</summary>
    public List<(AppProcess Host, string Line)> Components { get; } = [];

    public void Check(object record, string field)
    {
        switch (record)
        {
            case AppProcess process when !live.ContainsKey(process.Pid):
                Faults.Add($"{field} still has {process}, which is dead");
                break;
            case ProcessEntry entry:
                Check(entry);
                break;
            case ProcessPriorities priorities:
                // A visible activity that has lost its process gets a new one only once another has paused.
                Faults.AddRange(
                    from key in priorities.ClaimedButNotRunning
                    from claim in priorities.ClaimsOf(key)
                    where idle || !OomRules.IsActivity(claim)
                    select $"{key} does not run, but has the claim {claim.Type}");
                break;
            case PriorityEdge edge:
                Links.Add(edge.Link);
                Require(
                    edge is { Client.Standing: not null, Host.Standing: not null }, edge.Link, "has an end that does not run");
                break;
            case ActivitySupervisor supervisor:
                Check(supervisor);
                break;
            case ActivityRecord activity:
                Check(activity, field);
                break;
            case ServiceRecord service:
                Check(service);
                break;
            case ProviderRecord provider:
                Check(provider);
                break;
            case BroadcastQueue queue when idle:
                Faults.AddRange(queue.Active.Take(1).Select(first => $"the {queue.Name} queue still has {first}"));
                break;
        }
    }

    private void Require(bool holds, object subject, string otherwise)
    {
        if (!holds)
            Faults.Add($"{subject} {otherwise}");
    }

    private void RequireRunnable(object subject, string package, int uid) => Require(
        packages.GetValueOrDefault(Uids.User(uid))?.Find(package) is { UserState: not UserState.Stopped },
        subject, "has outlived its package or its user");

    private bool Runs(ProcessKey key) => key == ProcessKey.System
        || live.Values.Any(row => (row.Identity.Name, row.Identity.Uid) == (key.Name, key.Uid));

    private void Check(ProcessEntry entry)
    {
        Entries++;
        Require(ProcessList.IsLive(entry), entry, "was killed, but has not ended");
        Require(entry is { Process: not null, RollCalls: 0 }, entry, "has not attached, or waits for a roll call");
        RequireRunnable(entry, entry.Package, entry.Key.Uid);
        if (entry.Process is { } process)
            Processes.Add(process);
    }

    private void Check(ActivitySupervisor supervisor)
    {
        foreach (var task in supervisor.Stacks.Tasks)
        {
            Require(task.Activities.Count > 0, task.Id, "is a task with no activity");
            Require(task.Id / Uids.PerUser == supervisor.User, task.Id, "is a task id outside the range of its user");
            foreach (var record in task.Activities.Select(activity => supervisor.Find(activity.Token)))
            {
                Require(record is { Finishing: false }, task.Id, "is a task with an activity that has finished");
                if (record?.State == ActivityState.Resumed)
                    Require(record == supervisor.Top && record == supervisor.Resumed, record, "is resumed, but not on top");
            }
        }

        var isSeen = supervisor.IsShown && !supervisor.Sleeping;
        if (idle && isSeen != supervisor.Top?.State is ActivityState.Resumed)
            Faults.Add($"display {supervisor.Display} of user {supervisor.User} is {(isSeen ? "on" : "off")}, "
                + $"and its top activity is {supervisor.Top?.State} {supervisor.Top}");
    }

    private void Check(ActivityRecord activity, string field)
    {
        if (!activity.Finishing)
            RequireRunnable(activity, activity.Info.Name.Package, activity.Uid);
        if (activity.Process is { } host)
            Components.Add((host, $"activity {activity.Token} {activity.Info.Name} {activity.State}"));
        else
            Require(activity.State is ActivityState.Initializing or ActivityState.Destroyed, activity, "runs with no process");
        if (idle && (activity.Finishing || activity.State is ActivityState.Pausing or ActivityState.Stopping))
            Faults.Add($"{field} still has {activity}, which is {activity.State}");
    }

    private void Check(ServiceRecord service)
    {
        RequireRunnable(service, service.Name.Package, service.Uid);
        Require(service.Phase != ServicePhase.Pending, service, "waits for a process that is not starting");
        Require(service.Phase != ServicePhase.Ended || service.Instance is not null, service, "has ended, but is kept");
        Require(service.Phase != ServicePhase.Dormant || service.Connections.Any(), service, "is kept for nobody");
        Require(!idle || service.Instance is not { Executing: > 0 }, service, "has not returned from a callback");
        if (service.Phase != ServicePhase.Running)
            return;
        Require(service is { Instance: not null, IsNeeded: true }, service, "runs with no instance, or for nobody");
        if (service.Instance is { } instance)
            Components.Add((instance.Process, "a service"));
        Connections.AddRange(service.Connections.Where(bound => bound.Client.Key != service.Host)
            .Select(bound => new ProcessLink(bound.Client.Key, service.Host!, LinkKind.Binding, bound.Flags, service.Name)));
    }

    private void Check(ProviderRecord provider)
    {
        Require(Runs(provider.Key), provider, "has no process");
        Require(!idle || provider.Binder is not null, provider, "is still launching");
        foreach (var connection in provider.Connections.Values)
        {
            Require(!idle || connection.Waiters.Count == 0, provider, "has a client that still waits");
            if (connection.Client is not { Key: var client })
                Require(!idle, provider, "is still held by the shell or the system");
            else if (client != provider.Key)
                Connections.Add(new ProcessLink(client, provider.Key, LinkKind.Provider, default, provider.Provider.Info.Name));
        }
    }
}
