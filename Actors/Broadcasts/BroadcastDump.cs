using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary><c>dumpsys activity broadcasts</c> in Android 10's layout, with the details that are modelled.</summary>
internal static class BroadcastDump
{
    public static string Of(
        ReceiverRegistry registry, IEnumerable<BroadcastQueue> queues, StickyBroadcasts stickies, string? package)
    {
        var receivers = registry.All.Where(receiver => (package ?? receiver.Package) == receiver.Package)
            .GroupBy(receiver => receiver.List);
        var kept = package is null ? stickies.All : [];
        IEnumerable<string> lines =
        [
            .. Section("Registered Receivers", receivers.SelectMany(Describe)),
            .. queues.SelectMany(queue => Describe(queue, package)),
            .. kept.GroupBy(sticky => sticky.User, sticky => sticky.Intent).OrderBy(user => user.Key).SelectMany(user =>
                Section($"Sticky broadcasts for user {user.Key}", user.GroupBy(intent => intent.Action).SelectMany(Describe))),
        ];
        return "ACTIVITY MANAGER BROADCAST STATE (dumpsys activity broadcasts)\n"
            + string.Join('\n', lines.DefaultIfEmpty("  (nothing)\n"));
    }

    private static string[] Section(string title, IEnumerable<string> lines) =>
        lines.Select(line => $"  {line}").ToArray() is [_, ..] body ? [$"  {title}:", .. body, ""] : [];

    private static IEnumerable<string> Describe(BroadcastQueue queue, string? package)
    {
        var active = Records($"Active Ordered Broadcast {queue.Name}", queue.Active, package);
        var history = Records($"Historical Broadcast {queue.Name}", queue.History, package);
        return Section($"Active ordered broadcasts [{queue.Name}]", active)
            .Concat(Section($"Historical broadcasts [{queue.Name}]", history));
    }

    private static IEnumerable<string> Describe(IGrouping<string, RegisteredReceiver> filters)
    {
        var (key, pid, _, _, _) = filters.First().Process;
        yield return $"* {filters.Key}";
        yield return $"  app={pid}:{key} pid={pid} uid={key.Uid} user={Uids.User(key.Uid)}";
        foreach (var (i, receiver) in filters.Index())
        {
            var filter = receiver.Filter;
            string[] details =
            [
                .. filter.Actions.Select(action => $"Action: \"{action}\""),
                .. filter.Categories.Select(category => $"Category: \"{category}\""),
                .. filter.Schemes.Select(scheme => $"Scheme: \"{scheme}\""),
                .. filter.Types.Select(type => $"Type: \"{type}\""),
                .. filter.Priority == 0 ? [] : new[] { $"mPriority={filter.Priority}" },
                .. receiver.Permission is null ? [] : new[] { $"requiredPermission={receiver.Permission}" },
            ];
            yield return $"  Filter #{i}: BroadcastFilter{{{RecordHash.Of(receiver.Number):x}}}";
            foreach (var detail in details)
                yield return $"    {detail}";
        }
    }

    private static IEnumerable<string> Describe(IGrouping<string?, Intent> stickies)
    {
        yield return $"* Sticky action {stickies.Key ?? "null"}:";
        foreach (var intent in stickies)
        {
            yield return $"  Intent: {IntentText.Fields(intent)}";
            if (intent.Extras.Count > 0)
                yield return $"    {intent.Extras}";
        }
    }

    private static IEnumerable<string> Records(string title, IEnumerable<BroadcastRecord> records, string? package)
    {
        foreach (var (i, record) in records.Index().Where(entry => package is null || entry.Item.Sender.Package == package))
        {
            var (request, sender) = (record.Request, record.Sender);
            yield return $"{title} #{i}:";
            yield return $"  {record}";
            yield return $"  {record.Intent}";
            if (record.Intent.Extras.Count > 0)
                yield return $"    extras: {record.Intent.Extras}";
            yield return $"  caller={sender.Package ?? "null"} pid={sender.Pid} uid={sender.Uid}";
            if (request.Permission is not null)
                yield return $"  requiredPermissions=[{request.Permission}]";
            if (request.Ordered)
                yield return $"  resultCode={record.Result.Code} resultData={record.Result.Data ?? "null"}";
            yield return $"  ordered={(request.Ordered ? "true" : "false")} sticky={(request.Sticky ? "true" : "false")}";
            foreach (var (n, recipient) in record.Recipients.Index())
                yield return $"  {recipient.State} #{n}: {recipient.Receiver}";
        }
    }
}
