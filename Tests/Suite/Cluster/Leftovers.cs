using Akka.Actor;
using Akka.Cluster.Sharding;
using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Tests.Cluster;

internal static class Leftovers
{
    /// <summary>Each app process that init lists has one actor and one entity in the cluster, and there are no others.</summary>
    public static async Task AssertNoneAsync(AndroidDevice device)
    {
        await device.SettleAsync();
        var rows = (await device.Shell.Processes.ListAsync()).Value
            .Where(row => row.ParentPid > 1 && row.Identity.Name != "system_server").ToArray();
        var nodes = await device.Host.NodesAsync(default);
        Assert.Equal(rows.Select(row => row.Actor.Path.Name).Order(), nodes.SelectMany(node => AppsOf(node.Actors)).Order());

        // Sharding's actors do not count towards "settled".
        var expected = rows.Select(row => $"{row.Identity.Name}@{row.Identity.Uid}").Order().ToArray();
        await Hosts.UntilAsync($"the entities are {string.Join(' ', expected)}", async () =>
        {
            var regions = await Task.WhenAll(nodes.Select(node => device.Host.System
                .ActorSelection($"akka.tcp://{DeviceNode.SystemName}@{node.Address}/system/sharding/process")
                .Ask<CurrentShardRegionState>(GetShardRegionState.Instance, Hosts.Patience)));
            return regions.SelectMany(region => region.Shards).SelectMany(shard => shard.EntityIds).Order()
                .SequenceEqual(expected);
        });
    }

    private static IEnumerable<string> AppsOf(ActorView actor) =>
        actor.Type == nameof(AppProcessActor) ? [actor.Name] : actor.Children.SelectMany(AppsOf);
}
