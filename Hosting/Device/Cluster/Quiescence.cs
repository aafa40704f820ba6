using Akka.Actor;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// "Settled" across nodes. Each node answers a round once it is idle and all that it sent has arrived. If two rounds in a row
/// show that no node has done anything in between, nothing is running and nothing is on its way.
/// </summary>
internal sealed class Quiescence(ClusterMember shell)
{
    /// <summary>A dead node never answers. The round is given up, and the next one has fewer members.</summary>
    private static readonly TimeSpan RoundLimit = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(20);

    private Quiet[] _last = [];

    /// <summary>The answers of the round that settled, of which one has the runtime.</summary>
    public async Task<Quiet[]> SettleAsync(CancellationToken cancellation)
    {
        var previous = _last;
        for (var limit = RoundLimit; ; cancellation.ThrowIfCancellationRequested())
        {
            shell.ThrowIfEnded();
            if (_last.Length > 0 && shell.DeviceMembers.Length == 0)
                throw new DeviceException("The device has no node left.");
            if (await RoundAsync(limit, cancellation).ConfigureAwait(false) is not { } round)
            {
                // A slow network must get through in the end, without making every wait for a dead node long.
                limit = TimeSpan.FromTicks(Math.Min(limit.Ticks + (limit.Ticks / 8), RoundLimit.Ticks * 20));
                continue;
            }
            if (round.Any(node => node.Members is null || node.Members != round[0].Members) || round.Count(node => node.Runtime is not null) != 1)
                await Task.Delay(Retry, cancellation).ConfigureAwait(false);
            else if (round.SequenceEqual(previous))
                return _last = round;
            else
                previous = round;
        }
    }

    /// <summary>This member's answer to a round.</summary>
    public static async Task<Quiet> AwaitLocalAsync(ClusterMember member)
    {
        var (work, system) = (member.Node.Kernel.Work, member.Node.System);
        using var limit = new CancellationTokenSource(RoundLimit * 20);
        while (true)
        {
            await work.WhenIdleAsync(limit.Token).ConfigureAwait(false);
            var (spells, peers) = (work.BusySpells, member.Peers);
            await Task.WhenAll(peers.Values.Select(peer => peer.Agent.Ask(new Flush(), limit.Token))).ConfigureAwait(false);
            // News of a death on another node passes through this actor, which is not the kernel's.
            await system.ActorSelection("/system/remote-watcher").Ask(new Identify(null), limit.Token).ConfigureAwait(false);
            if (work.IsIdle && work.BusySpells == spells)
            {
                var status = member.Node.Status is { Booted: true } or { IsDown: true } ? member.Node.Status : null;
                return new Quiet(member.Name, spells, member.AgreedMembers(peers), status?.Environment) { Booted = status?.Booted == true };
            }
        }
    }

    private async Task<Quiet[]?> RoundAsync(TimeSpan limit, CancellationToken cancellation)
    {
        try
        {
            var nodes = shell.Peers.Values.OrderBy(peer => peer.Name, StringComparer.Ordinal).Select(peer => peer.Agent).Append(shell.Agent);
            return await Task.WhenAll(nodes.Select(agent => agent.Ask<Quiet>(new AwaitQuiet(), limit, cancellation))).ConfigureAwait(false);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
