using AndroidActors.Actors.Os.Tracing;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Tracing;

/// <summary>A device's trace, over all its nodes.</summary>
internal sealed class DeviceTracing(IDeviceHost host, Actors.Os.Kernel kernel)
{
    public const string FromBoot = "android.trace.from-boot = on";

    private readonly AsyncLocal<Lazy<Cause>?> _action = new();
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<string, NodeTrace> _nodes = [];
    private readonly int _capacity = kernel.Settings.GetInt("trace.max-messages");
    private int _actionsBegun;

    public bool IsOn => kernel.Tracer is not null;

    /// <summary>How often <see cref="StartAsync"/> was called, also while a trace was on.</summary>
    public int Starts { get; private set; }

    /// <summary>Changes with each action, so that a reader can tell without reading.</summary>
    public int ActionsBegun => Volatile.Read(ref _actionsBegun);

    /// <summary>A file of the host that is written as the device shuts down.</summary>
    public string? FinalFile { get; set; }

    /// <summary>The cause of what the calling code now asks of the device.</summary>
    public Cause? Cause => kernel.Tracer is null ? null : _action.Value?.Value ?? Tracer.Unrecorded;

    /// <summary>What the calling async method goes on to ask of the device is one action, unless it is already in one.</summary>
    public void BeginAction(Func<string> label)
    {
        if (kernel.Tracer is not { } tracer)
            return;
        _action.Value ??= new Lazy<Cause>(() =>
        {
            Interlocked.Increment(ref _actionsBegun);
            return tracer.BeginAction(label());
        });
    }

    /// <summary>Begins an empty trace, unless one is on.</summary>
    public Task StartAsync(CancellationToken cancellation = default) => InTurnAsync(async () =>
    {
        Starts++;
        if (!IsOn)
            _nodes.Clear();
        await host.SetTracingAsync(true, cancellation).ConfigureAwait(false);
        return true;
    }, cancellation);

    /// <summary>What has been recorded can still be read.</summary>
    public Task StopAsync(CancellationToken cancellation = default) => InTurnAsync(async () =>
    {
        await CollectAsync(cancellation).ConfigureAwait(false);
        await host.SetTracingAsync(false, cancellation).ConfigureAwait(false);
        return true;
    }, cancellation);

    /// <summary>Only what is new crosses the network. What was read from a node outlasts that node.</summary>
    public Task<Trace> ReadAsync(CancellationToken cancellation = default) => InTurnAsync(async () =>
    {
        await CollectAsync(cancellation).ConfigureAwait(false);
        return TraceMerge.Of(_nodes.Values);
    }, cancellation);

    private async Task CollectAsync(CancellationToken cancellation)
    {
        if (!IsOn)
            return;
        foreach (var (node, read) in host.TraceSources)
        {
            var known = _nodes.GetValueOrDefault(node) ?? new NodeTrace([], [], [], 0, 0);
            // A busy node goes on recording, so the reading ends with what it had at first.
            for (long? until = null; until is null || known.First + known.Events.Length < until;)
            {
                if (await read(known.First + known.Events.Length, cancellation).ConfigureAwait(false) is not { } part)
                    break;
                until ??= part.Recorded;
                _nodes[node] = known = Append(known, part);
            }
        }
        // Nodes that come and go must not add up without bound.
        var gone = _nodes.Keys.Except(host.TraceSources.Keys)
            .OrderByDescending(node => _nodes[node].Events.LastOrDefault()?.Time);
        foreach (var node in gone.Skip(host.TraceSources.Count).ToArray())
            _nodes.Remove(node);
    }

    private NodeTrace Append(NodeTrace known, NodeTrace part)
    {
        var events = part.First == known.First + known.Events.Length ? known.Events.AddRange(part.Events) : part.Events;
        events = events[Math.Max(0, events.Length - _capacity)..];
        return part with
        {
            Events = events,
            First = part.First + part.Events.Length - events.Length,
            Actions = part.Actions.IsEmpty ? known.Actions : part.Actions,
            Endings = part.Endings.IsEmpty ? known.Endings : part.Endings,
        };
    }

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await work().ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }
}

/// <summary>Reads one node's buffers from an event on. Null if the node does not answer.</summary>
internal delegate Task<NodeTrace?> TraceSource(long skip, CancellationToken cancellation);
