using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Tracing;

/// <summary>Puts the nodes' records together, and picks from them.</summary>
internal static class TraceMerge
{
    /// <summary>Gives each death notice, and all that it caused, the action behind that death.</summary>
    public static Trace Of(IReadOnlyCollection<NodeTrace> nodes)
    {
        var endings = new Dictionary<long, Cause>();
        foreach (var ending in nodes.SelectMany(node => node.Endings))
            endings[ending.Actor] = ending.Cause;
        var done = new Dictionary<long, TraceEvent>();
        var all = nodes.SelectMany(node => node.Events)
            .Select(handled => handled.Dead != 0 && endings.TryGetValue(handled.Dead, out var cause)
                ? handled with { ParentId = cause.Event, ActionId = cause.Action }
                : handled)
            .DistinctBy(handled => handled.Id).ToDictionary(handled => handled.Id);
        foreach (var last in all.Values)
        {
            var chain = new Stack<TraceEvent>();
            for (var link = last; link is not null && !done.ContainsKey(link.Id); link = all.GetValueOrDefault(link.ParentId))
                chain.Push(link);
            foreach (var link in chain)
                done[link.Id] = done.TryGetValue(link.ParentId, out var parent) ? Following(parent, link) : link;
        }
        return Make(
            nodes.SelectMany(node => node.Actions).OrderBy(action => action.Time),
            done.Values.Where(handled => handled.ActionId >= 0).OrderBy(handled => handled.Time).ThenBy(handled => handled.Id),
            nodes.Sum(node => node.First));
    }

    /// <summary>The events that pass, with their actions and lanes.</summary>
    public static Trace Where(this Trace trace, Func<TraceEvent, bool> keep)
    {
        var events = trace.Events.Where(keep).ToArray();
        var actions = events.Select(handled => handled.ActionId).ToHashSet();
        return Make(trace.Actions.Where(action => actions.Contains(action.Id)), events, trace.Dropped);
    }

    private static Trace Make(IEnumerable<TraceAction> actions, IEnumerable<TraceEvent> events, long dropped)
    {
        ImmutableArray<TraceEvent> all = [.. events];
        return new Trace([.. actions], all, [.. all.Select(handled => handled.To).DistinctBy(lane => lane.Name)], dropped);
    }

    private static TraceEvent Following(TraceEvent parent, TraceEvent child) => child.ActionId != 0 && child.Time > parent.Time
        ? child
        : child with
        {
            ActionId = child.ActionId != 0 ? child.ActionId : parent.ActionId,
            Time = child.Time > parent.Time ? child.Time : parent.Time.AddTicks(1),
        };
}
