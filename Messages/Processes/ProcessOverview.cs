namespace AndroidActors.Messages.Processes;

/// <summary>The activity manager's processes at one moment, oldest first.</summary>
internal sealed record ProcessOverview(ImmutableArray<ProcessView> Processes, MemoryView Memory);

/// <summary>A process with its priority, Android's label for the reason, and the links of which it is the client.</summary>
internal sealed record ProcessView(
    ProcessKey Key, int Pid, int Adj, ProcState State, string Type, ImmutableArray<ProcessLink> Links)
{
    /// <summary>The reason, while its ANR dialog is showing.</summary>
    public string? NotResponding { get; init; }
}

/// <summary>The memory model's sums, in KiB.</summary>
internal sealed record MemoryView(long Total, long System, long Apps, long Pressure, string Status);
