namespace AndroidActors.Messages.Boot;

/// <summary>Has init send each <see cref="NativeCrash"/> to the sender, until the runtime ends.</summary>
internal sealed record ObserveNativeCrashes;

/// <summary>A process is about to die of a signal that Android counts as a crash.</summary>
internal sealed record NativeCrash(int Pid, string Name, string Description)
{
    /// <summary>Null for any other signal.</summary>
    public static NativeCrash? Of(int pid, int signal) => signal switch
    {
        6 => new(pid, "SIGABRT", "Aborted"),
        11 => new(pid, "SIGSEGV", "Segmentation fault"),
        _ => null,
    };
}
