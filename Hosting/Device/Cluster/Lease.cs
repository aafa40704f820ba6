using System.Diagnostics;
using Akka.Configuration;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// A node's right to act, which lasts only a short while after a majority last confirmed it. It runs out before the others can
/// have removed the node, so a node that was cut off or paused stands still before its processes start again elsewhere.
/// </summary>
internal sealed class Lease(TimeSpan duration)
{
    private readonly long _ticks = (long)(duration.TotalSeconds * Stopwatch.Frequency);
    private readonly object _renewed = new();
    private long _until = long.MaxValue;

    /// <summary>
    /// A little less than the least time from a node's last confirmation until its processes start elsewhere. Heartbeats may have
    /// stopped before the confirmations did, so their pause counts for no more than the margin after the removal.
    /// </summary>
    public static TimeSpan Duration(Config cluster)
    {
        var pause = cluster.GetTimeSpan("failure-detector.acceptable-heartbeat-pause");
        var margin = cluster.GetTimeSpan("down-removal-margin");
        return 0.9 * (cluster.GetTimeSpan("split-brain-resolver.stable-after") + (pause < margin ? pause : margin));
    }

    /// <summary>From each voter, when the request that it last granted was sent; 0 if none.</summary>
    public void Renew(IReadOnlyCollection<long> confirmations)
    {
        var majorityAt = confirmations.OrderDescending().ElementAtOrDefault(confirmations.Count / 2);
        lock (_renewed)
        {
            Volatile.Write(ref _until, majorityAt == 0 ? 0 : majorityAt + _ticks);
            Monitor.PulseAll(_renewed);
        }
    }

    /// <summary>Blocks the calling worker while the lease has run out.</summary>
    public void Wait()
    {
        if (Stopwatch.GetTimestamp() < Volatile.Read(ref _until))
            return;
        lock (_renewed)
        {
            while (Stopwatch.GetTimestamp() >= _until)
                Monitor.Wait(_renewed);
        }
    }
}
