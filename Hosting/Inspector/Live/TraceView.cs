using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>One action's messages, as Page/types.js declares them. Ids are text, since they exceed a JavaScript number.</summary>
internal static class TraceView
{
    private const int MaxActions = 100;
    private const int MaxMessages = 3000;

    /// <param name="trace">All that was recorded.</param>
    /// <param name="wanted">With null, or one that is no longer there, the last action that caused any message.</param>
    public static object Of(Trace trace, long? wanted)
    {
        var byAction = trace.Events.ToLookup(message => message.ActionId);
        var actions = trace.Actions.Reverse()
            .Append(new TraceAction(0, "Without an action: a lost node, or an older timeout", default))
            .Where(action => byAction.Contains(action.Id)).Take(MaxActions).ToList();
        var chosen = actions.Find(action => action.Id == wanted) ?? actions.Find(action => action.Id != 0);
        var messages = chosen is null ? [] : byAction[chosen.Id].Take(MaxMessages).ToArray();
        var senders = messages.Select(message => message.From).ToHashSet();
        // A service keeps its name on another node, so this action's own record of a lane counts first.
        var lanes = messages.Select(message => message.To).Concat(trace.Lanes.Where(lane => senders.Contains(lane.Name)));
        return new
        {
            Actions = actions.Select(action => new { Id = $"{action.Id}", action.Label, Count = byAction[action.Id].Count() }),
            Action = chosen is null ? null : $"{chosen.Id}",
            Lanes = lanes.DistinctBy(lane => lane.Name).ToDictionary(lane => lane.Name),
            Messages = messages.Select(message => new
            {
                Id = $"{message.Id}",
                Parent = $"{message.ParentId}",
                From = message.From is "" ? "outside" : message.From,
                To = message.To.Name,
                Kind = $"{message.Kind}".ToLowerInvariant(),
                message.Name,
                message.To.Node,
                At = (message.Time - messages[0].Time).TotalMilliseconds,
                Took = message.Duration.TotalMilliseconds,
                message.Fields,
            }),
        };
    }
}
