namespace AndroidActors.Messages.Processes;

/// <summary>What a look at every record of the system has found.</summary>
/// <param name="Faults">The invariants that do not hold, in plain words.</param>
/// <param name="Census">How many entries each table has. Only an idle device is counted.</param>
internal sealed record AuditReport(ImmutableArray<string> Faults, ImmutableDictionary<string, int> Census);

/// <summary>An app's own view, to be compared with the system's.</summary>
/// <param name="Components">A line for each activity and service that it has an instance of.</param>
/// <param name="IsWaiting">Its main looper waits for a call or a sleep.</param>
/// <param name="Census">How many entries each of its tables has.</param>
internal sealed record AppHoldings(ImmutableArray<string> Components, bool IsWaiting, ImmutableDictionary<string, int> Census);
