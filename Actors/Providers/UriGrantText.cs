using System.Globalization;
using AndroidActors.Actors.Packages.Dumps;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

/// <summary>URI grants as text: in storage, and in <c>dumpsys activity permissions</c>.</summary>
internal static class UriGrantText
{
    /// <summary>A line for each: <c>read exact SOURCE TARGET URI</c>.</summary>
    public static string Store(IEnumerable<UriGrant> grants) => string.Join('\n', grants.Select(grant =>
        $"{(grant.Write ? "write" : "read")} {(grant.Prefix ? "prefix" : "exact")} {grant.Source} {grant.Target} "
        + Uri.EscapeDataString(grant.Uri.ToString())));

    /// <exception cref="InvalidDataException">It is not what <see cref="Store"/> writes.</exception>
    public static ImmutableList<UriGrant> Parse(string uid, string text) =>
    [
        .. text.Split('\n').Select(line => line.Split(' ') is [var mode, var reach, var source, var target, var uri]
            ? new UriGrant(AndroidUri.Parse(Uri.UnescapeDataString(uri)), mode == "write", source, target,
                int.Parse(uid, CultureInfo.InvariantCulture))
            {
                Prefix = reach == "prefix",
                Persistence = Persistence.Taken,
            }
            : throw new InvalidDataException($"The stored URI grants of uid {uid} are damaged: {line}")),
    ];

    public static string Dump(ImmutableDictionary<int, ImmutableList<UriGrant>> grants)
    {
        var lines = grants.OrderBy(entry => entry.Key).SelectMany(entry => PackageDump.Section(
            $"* UID {entry.Key} holds:",
            entry.Value.GroupBy(grant => UriGrantRules.Text(grant.Uri, grant.Uid, grant.Prefix)).SelectMany(Permission)));
        return "ACTIVITY MANAGER URI PERMISSIONS (dumpsys activity permissions)\n"
            + string.Concat(
                lines.Prepend(grants.IsEmpty ? "(nothing)" : "Granted Uri Permissions:").Select(line => $"  {line}\n"));
    }

    private static string[] Permission(IGrouping<string, UriGrant> grants)
    {
        string Bits(Func<UriGrant, bool> match) =>
            $"0x{grants.Where(match).Aggregate(0, (bits, grant) => bits | (int)UriGrantRules.Flag(grant.Write)):x}";
        var first = grants.First();
        return
        [
            $"UriPermission{{{PackageDump.Hash(first.Target, grants.Key)} {grants.Key}}}",
            $"  targetUserId={Uids.User(first.Uid)} sourcePkg={first.Source} targetPkg={first.Target}",
            $"  mode={Bits(_ => true)} owned={Bits(grant => grant.Owner is not null)} "
                + $"global={Bits(grant => grant.Owner is null && grant.Persistence != Persistence.Taken)} "
                + $"persistable={Bits(grant => grant.Persistence != Persistence.None)} "
                + $"persisted={Bits(grant => grant.Persistence == Persistence.Taken)}",
        ];
    }
}
