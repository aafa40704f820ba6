using Akka.Actor;
using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

/// <summary>
/// The activity task manager's side of the grants that intents carry to activities. A grant is sent before the intent is, so it
/// is in force by the time the activity can use it.
/// </summary>
internal sealed class ActivityUriGrants(ProcessState process, IActorRef service)
{
    private readonly HashSet<int> _owners = [];
    [History]
    private ImmutableDictionary<int, ImmutableList<UriGrant>> _grants = [];

    /// <summary>To be awaited right before <see cref="Grant"/>, since an app may pass on what it was granted itself.</summary>
    public async Task PrepareAsync(Intent? intent)
    {
        if (intent is not null && (intent.Flags & UriGrantRules.Access) != 0)
            _grants = (await process.ProxyOf<IUriGrantsInternal>(service).GetGrantsAsync()).Value;
    }

    /// <summary>Grants the intent's URIs for as long as the activity lasts, and returns the reasons.</summary>
    /// <exception cref="System.Security.SecurityException">The uid may not grant one of them, and none was granted.</exception>
    public string[] Grant(PackageIndex packages, int granter, Intent? intent, ActivityRecord activity)
    {
        if (intent is null || (intent.Flags & UriGrantRules.Access) == 0)
            return [];
        // Apps have what they share moved into the clip data, which is granted. The shell does not.
        var uris = (granter == Uids.Shell ? [] : intent.SharedStreams).Prepend(intent.Data).OfType<AndroidUri>();
        var decisions = uris.Select(uri => UriGrantRules.Decide(
            packages, granter, _grants.GetValueOrDefault(granter, []), activity.Info.Name.Package, uri, intent.Flags)).ToArray();
        if (decisions.SelectMany(decision => decision.Grants).ToArray() is { Length: > 0 } grants)
        {
            _owners.Add(activity.Token);
            service.Tell(new AddUriGrants([.. grants.Select(grant => grant with { Owner = activity.Token })]));
        }
        return Array.ConvertAll(
            decisions, d => d.Grants.IsEmpty ? d.Reason : $"{d.Reason}, until {activity.Info.Name.SimpleName} has finished");
    }

    public void OnGone(ActivityRecord activity)
    {
        if (_owners.Remove(activity.Token))
            service.Tell(new UriOwnerGone(activity.Uid, activity.Token));
    }
}
