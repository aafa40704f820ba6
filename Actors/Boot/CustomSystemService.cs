using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

/// <summary>
/// A system service of your own, which <c>DeviceBuilder.AddSystemService</c> adds to system_server. Its methods run on one actor,
/// where an <c>await</c> lets other calls in. Each start of the runtime makes a new instance.
/// </summary>
public abstract class CustomSystemService
{
    internal CustomServiceActor? Host { get; set; }

    /// <summary>Runs after the standard services have started. An exception ends the boot.</summary>
    protected internal virtual Task OnStartAsync() => Task.CompletedTask;

    /// <summary>
    /// Runs for each phase from 480 on. An exception in phase 550 or 600 is logged; in any other it ends the boot.
    /// </summary>
    protected internal virtual Task OnBootPhaseAsync(BootPhase phase) => Task.CompletedTask;

    /// <summary>What <c>dumpsys NAME ARGUMENTS</c> prints.</summary>
    protected internal virtual Task<string> OnDumpAsync(IReadOnlyList<string> arguments) => Task.FromResult("");

    /// <summary>
    /// Lets apps call <paramref name="service"/>, which they find by this name with <c>ServiceManager.GetServiceAsync</c>.
    /// A SecurityException, ArgumentException, InvalidOperationException or NotSupportedException goes to the caller. Any other
    /// exception restarts the runtime.
    /// </summary>
    protected Task PublishBinderServiceAsync<T>(T service) where T : class =>
        (Host ?? throw new InvalidOperationException("A service can publish from OnStartAsync on, not in its constructor."))
            .PublishAsync(service);
}
