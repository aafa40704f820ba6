using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>What init knows of the boot.</summary>
[BinderInterface("init")]
internal interface IInit
{
    Task<Blob<BootReport>> GetBootReportAsync();
}

/// <param name="IsBooted">The runtime is up now.</param>
/// <param name="HasBooted">It has been at some time since the last reboot.</param>
/// <param name="WhyDown">Set if it is down, and waiting would not help.</param>
/// <param name="Steps">Of the latest start of the runtime.</param>
/// <param name="Skipped">What the init script asked for and did not get, each with its place and the cause.</param>
internal sealed record BootReport(bool IsBooted, bool HasBooted, string? WhyDown, ImmutableArray<BootStep> Steps,
    ImmutableArray<string> Skipped)
{
    /// <summary>Whether <c>start</c> would bring it back. Otherwise that takes a reboot.</summary>
    public bool IsStopped { get; init; }
}

/// <summary>From system_server to its init: the boot is over. A factory test ends without sys.boot_completed.</summary>
internal sealed record RuntimeBooted;
