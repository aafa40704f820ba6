using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Util;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;
using Allocations = System.Collections.Immutable.IImmutableDictionary<
    Akka.Actor.IActorRef, System.Collections.Immutable.IImmutableList<string>>;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>Which shard a process is in, and which node a shard is on. A shard's name is <c>generation-number</c>.</summary>
internal sealed class ShardAllocation : IShardAllocationStrategy, IMessageExtractor
{
    public static string ShardOf(ForkRequest request, long generation, int shards) =>
        $"{generation}-{(uint)MurmurHash.StringHash($"{request.NiceName}@{request.Uid}") % Math.Max(shards, 1)}";

    /// <summary>
    /// The node with the fewest shards, those of this generation first. The coordinator shares a node with system_server, and
    /// that node gets apps only when it is alone, so that losing an app's node and losing the runtime stay different things.
    /// </summary>
    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Allocations currentShardAllocations)
    {
        var generation = shardId[..(shardId.IndexOf('-') + 1)];
        return Task.FromResult(currentShardAllocations.MinBy(region => (
            region.Key.Path.Address.HasLocalScope,
            region.Value.Count(shard => shard.StartsWith(generation, StringComparison.Ordinal)),
            region.Value.Count)).Key);
    }

    /// <summary>Moving a shard would kill its processes.</summary>
    public Task<IImmutableSet<string>> Rebalance(
        Allocations currentShardAllocations, IImmutableSet<string> rebalanceInProgress) =>
        Task.FromResult<IImmutableSet<string>>(ImmutableHashSet<string>.Empty);

    public string? EntityId(object message) => (message as Place)?.Entity;

    public object? EntityMessage(object message) => message;

    public string? ShardId(object message) => (message as Place)?.Shard;

    public string ShardId(string entityId, object? messageHint = null) => ((Place)messageHint!).Shard;
}
