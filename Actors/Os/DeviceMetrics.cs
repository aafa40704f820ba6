using System.Diagnostics.Metrics;
using Akka.Actor;
using AndroidActors.Messages.Activities;

namespace AndroidActors.Actors.Os;

/// <summary>A node's instruments. Without a listener, recording is one check, and no queue is looked at.</summary>
internal sealed class DeviceMetrics : IDisposable
{
    private const string ProcessTag = "android.process";

    private readonly KeyValuePair<string, object?> _device;
    private readonly Histogram<double> _launches;
    private readonly Counter<long> _kills;
    private readonly Counter<long> _anrs;

    public DeviceMetrics(string device)
    {
        _device = new("android.device", device);
        _launches = Meter.CreateHistogram(
            "android.activity.launch.duration", "s", "From a start until the activity is shown, on the device's clock", null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] });
        _kills = Meter.CreateCounter<long>("android.process.kills", "{process}", "Processes that the system has killed");
        _anrs = Meter.CreateCounter<long>("android.process.anrs", "{anr}", "Times that a process did not respond");
        Meter.CreateObservableGauge("android.queue.depth", Depths, "{message}",
            "Messages that wait for a looper or a system service");
    }

    public Meter Meter { get; } = new("AndroidActors");

    /// <summary>The root of the actors whose queues are measured.</summary>
    public IActorRef? Init { get; set; }

    public void Launched(string package, LaunchState state, TimeSpan time)
    {
        if (_launches.Enabled)
        {
            _launches.Record(
                time.TotalSeconds, _device, new("android.package", package),
                new("android.launch.state", $"{state}".ToLowerInvariant()));
        }
    }

    /// <summary>The reason is the log's, less the names and numbers that would make every kill a series of its own.</summary>
    public void Killed(string process, string reason)
    {
        if (!_kills.Enabled)
            return;
        var words = reason.Split(' ').TakeWhile(word => word.All(char.IsAsciiLetter));
        _kills.Add(1, _device, new(ProcessTag, process), new("android.kill.reason", string.Join(' ', words)));
    }

    public void NotResponding(string process) => _anrs.Add(1, _device, new(ProcessTag, process));

    public void Dispose() => Meter.Dispose();

    private static IEnumerable<ActorRefWithCell> ChildrenOf(IActorRef? actor) =>
        (actor as ActorRefWithCell)?.Children.OfType<ActorRefWithCell>() ?? [];

    /// <summary>An actor's name without the number that tells its lives apart.</summary>
    private static string NameOf(ActorRefWithCell actor) =>
        actor.Path.Name is var name && name.LastIndexOf('-') is > 0 and var at ? name[..at] : name;

    private IEnumerable<Measurement<int>> Depths() =>
        from zygote in ChildrenOf(Init)
        from process in ChildrenOf(zygote)
        from thread in ChildrenOf(process)
        group thread.Underlying.NumberOfMessages by (Process: NameOf(process), Thread: NameOf(thread)) into queue
        select new Measurement<int>(queue.Sum(), _device, new(ProcessTag, queue.Key.Process),
            new("android.thread", queue.Key.Thread));
}
