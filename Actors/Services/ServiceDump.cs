using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Services;

/// <summary><c>dumpsys activity services</c> in Android 10's layout, with the details that are modelled.</summary>
internal static class ServiceDump
{
    /// <summary>Any names narrow it to the services whose component has one of them in it.</summary>
    public static string Of(IEnumerable<ServiceRecord> all, string[] names, TimeSpan now)
    {
        if (Array.Find(names, name => name.StartsWith('-')) is { } option)
            throw new ArgumentException($"Unknown option: {option}");
        var services = all.Where(service => names.Length == 0 || Array.Exists(names, name =>
            service.Name.Flatten().Contains(name, StringComparison.Ordinal) || service.Name.ToString() == name)).ToArray();
        IEnumerable<string> lines =
        [
            .. services.GroupBy(service => Uids.User(service.Uid)).SelectMany(user =>
                user.SelectMany(
                    service => (string[])[$"  * {service}", .. Details(service, now).Select(line => $"    {line}"), ""])
                    .Prepend($"  User {user.Key} active services:")),
            .. Section(services, ServicePhase.Pending),
            .. Section(services, ServicePhase.Restarting),
        ];
        return "ACTIVITY MANAGER SERVICES (dumpsys activity services)\n"
            + string.Join('\n', lines.DefaultIfEmpty("  (nothing)\n"));
    }

    /// <summary>As Android prints the time from now: <c>-1m2s300ms</c>.</summary>
    public static string Duration(TimeSpan span)
    {
        var size = span.Duration();
        (int Value, string Unit)[] parts = [(size.Days, "d"), (size.Hours, "h"), (size.Minutes, "m"), (size.Seconds, "s"),
            (size.Milliseconds, "ms")];
        var digits = string.Concat(parts.SkipWhile(part => part.Value == 0).Select(part => $"{part.Value}{part.Unit}"));
        return digits.Length == 0 ? "0" : (span < TimeSpan.Zero ? "-" : "+") + digits;
    }

    private static string[] Section(ServiceRecord[] services, ServicePhase phase) =>
        Array.FindAll(services, service => service.Phase == phase) is [_, ..] chosen
            ? [$"  {phase} services:", .. chosen.Select(service => $"  * {phase} {service}"), ""]
            : [];

    private static IEnumerable<string> Details(ServiceRecord service, TimeSpan now)
    {
        string?[] lines =
        [
            $"intent={{{IntentText.Fields(service.Intent)}}}",
            $"packageName={service.Name.Package}",
            $"processName={service.ProcessName}",
            service.Info.Permission is { } permission ? $"permission={permission}" : null,
            $"app={service.Instance?.Process.ToString() ?? "null"}",
            service.IsForeground ? $"isForeground=true foregroundId={service.Notification?.Id}" : null,
            $"createTime={Duration(service.Created - now)} createdFromFg={Text(service.CreatedFromForeground)}",
            service.StartRequested || service.LastStartId > 0
                ? $"startRequested={Text(service.StartRequested)} stopIfKilled={Text(service.StopIfKilled)} "
                    + $"callStart={Text(service.CallStart)} lastStartId={service.LastStartId}"
                : null,
            service.Instance is { Executing: > 0 } busy
                ? $"executeNesting={busy.Executing} executeFg={Text(busy.ExecutingForForeground)}"
                : null,
            service.CrashCount > 0 || service.RestartDelay > TimeSpan.Zero
                ? $"restartDelay={Duration(service.RestartDelay)} nextRestartTime={Duration(service.NextRestartTime - now)} "
                    + $"crashCount={service.CrashCount}"
                : null,
            .. Starts("Delivered", service.DeliveredStarts),
            .. Starts("Pending", service.PendingStarts),
            service.Bindings.Count > 0 ? "Bindings:" : null,
            .. service.Bindings.SelectMany(binding => Describe(service, binding)),
        ];
        return lines.OfType<string>();
    }

    private static IEnumerable<string> Starts(string kind, List<StartItem> starts)
    {
        if (starts.Count > 0)
            yield return $"{kind} Starts:";
        foreach (var (i, start) in starts.Index())
        {
            yield return $"#{i} id={start.Id} dc={start.Unanswered} dxc={start.Answered}";
            yield return $"  intent={start.Intent?.ToString() ?? "null"}";
        }
    }

    private static IEnumerable<string> Describe(ServiceRecord service, IntentBinding binding) =>
    [
        $"* IntentBindRecord{{{RecordHash.Of((service.Id << 12) + binding.Id):x}}}:",
        $"  intent={{{IntentText.Fields(binding.Intent with { Extras = Bundle.Empty })}}}",
        $"  requested={Text(binding.Requested)} received={Text(binding.Received)} "
            + $"hasBound={Text(binding.HasBound)} doRebind={Text(binding.DoRebind)}",
        .. binding.Connections.Select(connection =>
            $"  ConnectionRecord{{{RecordHash.Of(connection.Number):x} u{Uids.User(connection.Client.Key.Uid)} "
                + $"{(connection.Flags.HasFlag(BindFlags.AutoCreate) ? "CR " : "")}{service.Name}}} "
                + $"flags=0x{(int)connection.Flags:x} client={connection.Client}"),
    ];

    private static string Text(bool value) => value ? "true" : "false";
}
