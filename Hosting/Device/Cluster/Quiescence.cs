using Akka.Actor;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// "Settled" across nodes. Each node answers a round once it is idle and all that it sent has arrived. If two rounds in a row
/// show that no node has done anything in between, nothing is running and nothing is on its way.
/// </summary>
internal sealed class Quiescence(ClusterMember shell)
{
    /// <summary>For a message that a broken connection lost. A dead node's round ends sooner, with that node's removal.</summary>
    private static readonly TimeSpan RoundLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(20);

    private Quiet[] _last = [];

    /// <summary>The answers of the round that settled, of which one has the runtime.</summary>
    public async Task<Quiet[]> SettleAsync(CancellationToken cancellation)
    {
        var previous = _last;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            shell.ThrowIfEnded();
            if (_last.Length > 0 && shell.DeviceMembers.Length == 0)
                throw new DeviceException("The device has no node left.");
            if (await RoundAsync(cancellation).ConfigureAwait(false) is not { } round)
                continue;
            if (round.Any(node => node.Members is null || node.Members != round[0].Members)
                || round.Count(node => node.Runtime is not null) != 1)
                await Task.Delay(Retry, cancellation).ConfigureAwait(false);
            else if (round.SequenceEqual(previous))
                return _last = round;
            else
                previous = round;
        }
    }

    /// <summary>This member's answer to a round. One without members makes the shell ask again.</summary>
    public static async Task<Quiet> AwaitLocalAsync(ClusterMember member) =>
        await WhilePeersStayAsync(member, limit => FlushAsync(member, limit), default).ConfigureAwait(false)
        ?? new Quiet(member.Name, 0, null, null);

    /// <summary>Null if the work took too long, or a peer came or went before it was done.</summary>
    public static async Task<T?> WhilePeersStayAsync<T>(
        ClusterMember member, Func<CancellationToken, Task<T>> work, CancellationToken cancellation) where T : class
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(RoundLimit);
        var changed = member.PeersChanged;
        var running = work(limit.Token);
        await Task.WhenAny(running, changed).ConfigureAwait(false);
        await limit.CancelAsync().ConfigureAwait(false);
        try
        {
            return await running.ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private static async Task<Quiet> FlushAsync(ClusterMember member, CancellationToken limit)
    {
        var (work, system) = (member.Node.Kernel.Work, member.Node.System);
        while (true)
        {
            await work.WhenIdleAsync(limit).ConfigureAwait(false);
            var (spells, peers) = (work.BusySpells, member.Peers);
            await Task.WhenAll(peers.Values.Select(peer => peer.Agent.Ask(new Flush(), limit))).ConfigureAwait(false);
            // News of a death on another node passes through this actor, which is not the kernel's.
            await system.ActorSelection("/system/remote-watcher").Ask(new Identify(null), limit).ConfigureAwait(false);
            if (!work.IsIdle || work.BusySpells != spells)
                continue;
            var status = member.Node.Status is { Booted: true } or { IsDown: true } ? member.Node.Status : null;
            return new Quiet(member.Name, spells, member.AgreedMembers(peers), status?.Environment)
            {
                Booted = status?.Booted == true,
            };
        }
    }

    private Task<Quiet[]?> RoundAsync(CancellationToken cancellation) => WhilePeersStayAsync(shell, limit =>
    {
        var nodes = shell.Peers.OrderBy(peer => peer.Key).Select(peer => peer.Value.Agent).Append(shell.Agent);
        return Task.WhenAll(nodes.Select(agent => agent.Ask<Quiet>(new AwaitQuiet(), limit)));
    }, cancellation);
}
