namespace AndroidActors.Messages.Boot;

/// <summary>A finished step of the boot. system_server tells its init of each, and init keeps the timeline.</summary>
/// <param name="Name">Android's name for it.</param>
/// <param name="Depth">How many steps enclose it.</param>
/// <param name="Began">In real time, on a stopwatch that all processes of the node share.</param>
/// <param name="Took">In real time.</param>
/// <param name="Uptime">When it began on the device's clock.</param>
/// <param name="Failure">What went wrong, if anything did.</param>
internal sealed record BootStep(string Name, int Depth, TimeSpan Began, TimeSpan Took, TimeSpan Uptime, string? Failure = null);
