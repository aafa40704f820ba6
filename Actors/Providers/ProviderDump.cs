using AndroidActors.Actors.Packages.Dumps;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Providers;

/// <summary><c>dumpsys activity providers</c>.</summary>
internal static class ProviderDump
{
    public static string Of(IEnumerable<ProviderRecord> all, ComponentHosts hosts)
    {
        var records = all.OrderBy(record => record.Provider.Info.Name.Flatten(), StringComparer.Ordinal).ToArray();
        var single = records.Where(IsSingleUser);
        var users = records.Except(single).GroupBy(record => Uids.User(record.Key.Uid)).OrderBy(user => user.Key);
        var lines = PackageDump.Spaced(
        [
            PackageDump.Section(
                "Published single-user content providers (by class):", single.SelectMany(r => Record(r, hosts)), indent: 0),
            .. users.Select(user => PackageDump.Section(
                $"Published user {user.Key} content providers (by class):", user.SelectMany(r => Record(r, hosts)), indent: 0)),
            PackageDump.Section("Single-user authority to provider mappings:", single.SelectMany(Authorities), indent: 0),
            .. users.Select(user =>
                PackageDump.Section($"User {user.Key} authority to provider mappings:", user.SelectMany(Authorities), indent: 0)),
            PackageDump.Section("Launching content providers:",
                records.Where(record => record.Binder is null).Select((record, i) => $"Launching #{i}: {record}"), indent: 0),
        ]);
        return "ACTIVITY MANAGER CONTENT PROVIDERS (dumpsys activity providers)\n"
            + string.Concat(lines.DefaultIfEmpty("(nothing)").Select(line => line == "" ? "\n" : $"  {line}\n"));
    }

    private static bool IsSingleUser(ProviderRecord record) => record.Key == ProcessKey.System;

    private static IEnumerable<string> Authorities(ProviderRecord record) =>
        record.Provider.Info.Authorities.Select(authority => $"{authority}: {record.Hash:x}/{record.Provider.Info.Name}");

    private static IEnumerable<string> Record(ProviderRecord record, ComponentHosts hosts)
    {
        var (info, package) = record.Provider;
        var externals = record.Connections.Values.Where(connection => connection.Client is null).Sum(c => c.Stable + c.Unstable);
        string?[] lines =
        [
            $"package={package.Name} process={info.ProcessName}",
            $"proc={(record.Binder is null ? null : hosts.Find(record.Key))?.ToString() ?? "null"}",
            $"uid={package.Uid}",
            $"authority={string.Join(';', info.Authorities)}",
            info.InitOrder == 0 ? null : $"initOrder={info.InitOrder}",
            externals == 0 ? null : $"externals: notoken={externals}",
            .. PackageDump.Section(
                "Connections:", record.Connections.Values.Where(connection => connection.Client is not null).Select(c =>
                $"-> {c.Client!.Pid}:{c.Client.Key} s{c.Stable} u{c.Unstable}{(record.Binder is null ? " WAITING" : "")}")),
        ];
        return PackageDump.Section($"* {record}", lines.OfType<string>());
    }
}
