using System.Globalization;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Processes.Errors;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Dumps;

/// <summary>
/// <c>why process</c>: reads the reasons off the same records that the priority came from, and remembers deaths.
/// </summary>
internal sealed class ProcessExplainer(ProcessList processes, UidStates uids, CrashHistory crashes, AppErrors errors)
{
    public const int DeathsRemembered = 1024;
    private const int MaxChain = 50;
    private const int MaxCause = 1000;

    [History]
    private readonly Queue<Death> _deaths = [];

    private ProcessPriorities Priorities => processes.Priorities;

    public void OnGone(ProcessEntry entry, TimeSpan now)
    {
        if (_deaths.Count == DeathsRemembered)
            _deaths.Dequeue();
        var cause = entry.DeathCause!;
        _deaths.Enqueue(new Death(entry.Key, entry.Pid, cause[..Math.Min(cause.Length, MaxCause)], entry.LastPriority!, now));
    }

    /// <summary>A headline for each process, and its reasons below it.</summary>
    /// <exception cref="ArgumentException">Nothing is known of it.</exception>
    public IEnumerable<string> Explain(string nameOrPid, ProcessEntry[] running, TimeSpan now)
    {
        var death = _deaths.LastOrDefault(death => death.Key.Name == nameOrPid || $"{death.Pid}" == nameOrPid);
        var history = death is null ? null : $"Its last death (pid {death.Pid}, {Ago(death, now)}): {death.Cause}";
        if (running.Length > 0)
            return running.SelectMany(entry => Story([.. Running(entry), history]));
        if (death is null)
            throw new ArgumentException($"no process '{nameOrPid}' runs, and it is not among the last {DeathsRemembered} deaths");
        return Story(
        [
            $"{death.Key.Name} (pid {death.Pid}) died {Ago(death, now)}: {death.Cause}",
            death.Priority.Adj == OomAdj.Invalid
                ? "It had not attached yet"
                : $"It was {Labels.Level(death.Priority.Adj)} then: {Figures(death.Priority)}",
            crashes.IsBad(death.Key)
                ? "It is marked bad: no broadcast starts it until something else, such as the user, has"
                : null,
        ]);
    }

    private static IEnumerable<string> Story(string?[] lines) =>
        lines.OfType<string>().Select((line, i) => i == 0 ? line : $"  - {line}");

    private static string Ago(Death death, TimeSpan now) =>
        string.Create(CultureInfo.InvariantCulture, $"{(now - death.Time).TotalSeconds:0.###}s ago");

    private static string Figures(ProcessPriority priority) =>
        $"oom_adj {priority.Adj}, state {ConstantName.Of(priority.State)} ({priority.Type})";

    private static string Reason(PriorityNode node, Scale scale)
    {
        if (node.Via(scale) is not { Link: var link } edge)
            return (scale == Scale.Adj ? node.Standing!.ByAdj : node.Standing!.ByState).Reason;
        var client = edge.Client.Standing!.ByAdj.Type == "top-activity" ? $"the top app, {link.Client.Name}" : link.Client.Name;
        if (link.Kind == LinkKind.Provider)
            return $"its provider {link.Component.SimpleName} is used by {client}";
        var flags = Enum.GetValues<BindFlags>().Where(flag => flag > BindFlags.AutoCreate && link.Flags.HasFlag(flag));
        var details = flags.Select(flag => $"BIND_{ConstantName.Of(flag)}").Prepend(link.Component.SimpleName);
        return $"bound by {client} ({string.Join(", ", details)})";
    }

    private static IEnumerable<PriorityNode> Clients(PriorityNode node, Scale scale)
    {
        for (var edge = node.Via(scale); edge is not null; edge = edge.Client.Via(scale))
            yield return edge.Client;
    }

    private IEnumerable<string> Running(ProcessEntry entry)
    {
        if (Priorities.NodeOf(entry) is not { } node)
        {
            yield return $"{entry.Key.Name} is starting, and has no priority until it has attached";
            yield break;
        }
        var priority = Priorities.Of(entry);
        yield return $"{entry.Key.Name} (pid {entry.Pid}) is {Labels.Level(priority.Adj)}: {Reason(node, Scale.Adj)}";
        foreach (var client in Clients(node, Scale.Adj).Take(MaxChain))
            yield return $"{client.Key.Name} is {Labels.Level(client.Adj)}: {Reason(client, Scale.Adj)}";
        if (Reason(node, Scale.State) != Reason(node, Scale.Adj))
        {
            foreach (var step in Clients(node, Scale.State).Prepend(node).Take(MaxChain))
                yield return $"{step.Key.Name} has the state {ConstantName.Of(step.State)}: {Reason(step, Scale.State)}";
        }
        foreach (var edge in node.Clients.Where(edge => WhyNotRaised(edge) is not null).Take(MaxChain))
        {
            yield return $"{edge.Client.Key.Name}'s use of {edge.Link.Component.SimpleName} "
                + $"does not raise its oom_adj: {WhyNotRaised(edge)}";
        }
        if (node.Adj is OomAdj.Service or >= OomAdj.CachedMin && Priorities.Position(entry) is var (newer, all))
        {
            var kind = node.Adj == OomAdj.Service ? "service processes, of which the newest third make the A list"
                : entry.Band.IsCachedActivity ? "cached processes with activities" : "cached processes without activities";
            yield return $"By last use it is number {newer + 1} of {all} {kind}";
        }
        if (entry.Band.BelowService && priority.Adj >= OomAdj.Foreground)
            yield return "It is one level lower than it would be, since it binds a service with BIND_ABOVE_CLIENT";
        yield return $"It has {Figures(priority)}. Its uid is " + uids[entry.Key.Uid] switch
        {
            UidState.Foreground => "in the foreground",
            UidState.RecentlyActive => "in the background, and not idle yet",
            _ => "idle",
        };
        if (errors.NotResponding.TryGetValue(entry, out var reason))
            yield return $"It is not responding: {reason}";
    }

    private static string? WhyNotRaised(PriorityEdge edge) => edge switch
    {
        { Host.Standing: { IsFixed: false } host, Client.Standing: not null } when edge.Client.Adj < edge.Host.Adj
            && OomRules.PassAdj(edge.Link, edge.Client.Adj, host) is null =>
            edge.Link.Flags.HasFlag(BindFlags.WaivePriority) ? "it binds with BIND_WAIVE_PRIORITY"
            : edge.Link.Flags.HasFlag(BindFlags.AllowOomManagement)
                ? "it binds with BIND_ALLOW_OOM_MANAGEMENT, and this process has shown UI"
            : "that client is less than perceptible, and this process has shown UI",
        _ => null,
    };

    private sealed record Death(ProcessKey Key, int Pid, string Cause, ProcessPriority Priority, TimeSpan Time);
}
