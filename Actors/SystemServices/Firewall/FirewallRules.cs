using Akka.Actor;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.SystemServices.Firewall;

/// <summary>The values are those of the event log.</summary>
internal enum RuleKind { Activity, Broadcast, Service }

/// <summary>An intent on its way from one uid to another.</summary>
internal sealed record Passage(
    RuleKind Kind, Intent Intent, int SenderUid, int ReceiverUid, Func<int, PackageIndex> PackagesOfUser)
{
    /// <summary>A broadcast has one only if its sender named it.</summary>
    public ComponentName? Component { get; init; } = Intent.Component;

    public PackageIndex SendersPackages => PackagesOfUser(Uids.User(SenderUid));

    public PackageIndex ReceiversPackages => PackagesOfUser(Uids.User(ReceiverUid));
}

/// <summary>It matches if one of its filters and all of its conditions do.</summary>
internal sealed record FirewallRule(RuleKind Kind, string Place, bool Blocks, bool Logs)
{
    public required ImmutableArray<IntentFilter> Filters { get; init; }

    public required ImmutableHashSet<ComponentName> Components { get; init; }

    public required Predicate<Passage> Conditions { get; init; }

    public bool Matches(Passage passage) => passage.Kind == Kind
        && ((passage.Component is { } component && Components.Contains(component))
            || Filters.Any(filter => FilterMatcher.Accepts(filter, passage.Intent)))
        && Conditions(passage);
}

/// <summary>The rules in force. The firewall publishes them, so that a start is checked without asking anyone.</summary>
internal sealed record FirewallRules(ImmutableArray<FirewallRule> All) : INoSerializationVerificationNeeded
{
    /// <summary>Why it is blocked, or null. A match is logged if a rule asks for that.</summary>
    public string? Check(Passage passage, ProcessLog log)
    {
        var matching = All.Where(rule => rule.Matches(passage)).ToArray();
        if (Array.Exists(matching, rule => rule.Logs))
        {
            var (intent, senders) = (passage.Intent, passage.SendersPackages.ForUid(passage.SenderUid));
            var names = senders.IsEmpty ? null : string.Join(',', senders.Select(package => package.Name));
            log.Event("ifw_intent_matched", (int)passage.Kind, intent.Component, passage.SenderUid, senders.Length, names,
                intent.Action, intent.Type, intent.Data, (int)intent.Flags);
        }
        return Array.Find(matching, rule => rule.Blocks) is { } blocker
            ? $"the intent firewall blocks it, by the rule at {blocker.Place}"
            : null;
    }
}
