using System.Text.Json.Nodes;
using AndroidActors.Hosting.Device.Cluster;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>nodes</c>: where each process lives.</summary>
internal static class NodeVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("nodes", "[--json]", "Lists the nodes and their app processes", ListAsync) { OnHost = true },
        new("nodes drain", "NAME", "Has a node hand over its processes and leave", DrainAsync) { OnHost = true },
    ];

    private static async Task ListAsync(Call call)
    {
        var json = Json.IsWanted(call);
        var nodes = await call.Device.Host.NodesAsync(call.Context.Cancellation).ConfigureAwait(false);
        var apps = (await call.Shell.Processes.ListAsync().ConfigureAwait(false)).Value
            .Where(row => row.ParentPid > 1 && row.Identity.Name != "system_server")
            // Two nodes can have one name, but not one address.
            .ToLookup(
                row => row.Actor.Path.Address is { HasGlobalScope: true } at ? $"{Endpoint.Of(at)}" : null,
                row => row.Identity.Name);
        if (json)
        {
            call.Print(Json.Text(Json.Array(nodes, node => new JsonObject
            {
                ["name"] = node.Name,
                ["os_pid"] = node.OsPid,
                ["system_server"] = node.RunsSystemServer,
                ["processes"] = Json.Array(apps[node.Address], name => JsonValue.Create(name)),
                ["address"] = node.Address,
            })));
            return;
        }
        call.Print($"{"NODE",-10} {"OS_PID",7}  {"ADDRESS",-21}  PROCESSES");
        foreach (var node in nodes)
        {
            var processes =
                string.Join(' ', node.RunsSystemServer ? apps[node.Address].Prepend("system_server") : apps[node.Address]);
            call.Print($"{node.Name,-10} {node.OsPid,7}  {node.Address ?? "-",-21}  {processes}".TrimEnd());
        }
    }

    private static async Task DrainAsync(Call call)
    {
        await call.Device.Host.DrainAsync(call.Only("NAME"), call.Context.Cancellation).ConfigureAwait(false);
        await call.Device.SettleAsync(call.Context.Cancellation).ConfigureAwait(false);
    }
}
