using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.SystemServices;

/// <summary>
/// Holds the place of a service whose hardware is not modelled. It can be found and dumped, and refuses every call.
/// </summary>
internal sealed class HardwareService(SystemContext system, Hardware hardware) : SystemService(system), IDumpable
{
    protected override string Refusal =>
        $"{hardware.Name}: no hardware is modelled, so this service for {hardware.Subject} refuses every call";

    public override Task OnStartAsync() => PublishAsync(hardware.Name, hardware.Descriptor);

    public Task<Blob<string>> DumpAsync(string[] arguments) => Task.FromResult(new Blob<string>(Refusal + ".\n"));
}
