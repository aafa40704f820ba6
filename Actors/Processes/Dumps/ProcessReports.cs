using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Dumps;

/// <summary>
/// The dumps that setSystemProcess publishes. Each has the running processes, and says what the model does not know.
/// </summary>
internal static class ProcessReports
{
    /// <exception cref="ArgumentException">No such process is running.</exception>
    public static string Of(string service, ProcessList processes, PackageIndex packages, string? which)
    {
        var chosen = processes.All.Where(entry => entry.Process is not null
            && (which is null || which == entry.Key.Name || which == entry.Package || which == $"{entry.Pid}")).ToArray();
        if (chosen.Length == 0)
            throw new ArgumentException($"No process found for: {which}");
        return Labels.Text(service switch
        {
            "gfxinfo" =>
            [
                "Applications Graphics Acceleration Info:", "Nothing is rendered, so there are no frames to count.",
                .. chosen.Select(entry => $"\n** Graphics info for pid {entry.Pid} [{entry.Key.Name}] **\n"
                    + $"Has shown an activity: {Labels.Flag(entry.HasShownUi)}"),
            ],
            "dbinfo" =>
            [
                "Applications Database Info:", "The apps' SQLite databases are not modelled.",
                .. chosen.Select(entry => $"\n** Database info for pid {entry.Pid} [{entry.Key.Name}] **"),
            ],
            "cpuinfo" =>
            [
                "CPU time is not modelled, so there is no load to show. Running:",
                .. chosen.Select(entry => $"  {entry.Pid}/{entry.Key.Name}"),
            ],
            "permission" =>
                ["Permissions that the running processes hold:", .. chosen.SelectMany(entry => Permissions(entry, packages))],
            "processinfo" => ["  PID STATE  OOM  NAME", .. chosen.Select(entry => Priority(entry, processes))],
            _ => throw new ArgumentException($"there is no report '{service}'"),
        });
    }

    private static string Priority(ProcessEntry entry, ProcessList processes)
    {
        var (adj, state, _) = processes.Priorities.Of(entry);
        return $"{entry.Pid,5} {Labels.State(state),-5} {adj,4}  {entry.Key.Name}";
    }

    private static IEnumerable<string> Permissions(ProcessEntry entry, PackageIndex packages)
    {
        var uid = entry.Key.Uid;
        var asked = packages.ForUid(uid).SelectMany(package => package.Info.UsesPermissions).Distinct();
        var held = Uids.IsRootOrSystem(uid)
            ? ["all, as the system"]
            : asked.Where(name => PermissionRules.IsGranted(packages, uid, name)).Order(StringComparer.Ordinal)
                .DefaultIfEmpty("none");
        return held.Select(permission => $"    {permission}").Prepend($"  {entry.Pid}:{entry.Key}");
    }
}
