using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Memory;

/// <summary>The name under which <c>dumpsys</c> finds the activity manager's account of memory.</summary>
internal sealed class MemInfoService(SystemContext system) : SystemService(system), IMemInfo, IDumpable
{
    public override Task OnStartAsync() => PublishAsync<IMemInfo>();

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is [] or [not ['-', ..]]
        ? ProxyOf<IProcessShell>(Services.ActivityManager).DumpMemoryAsync(arguments.FirstOrDefault())
        : throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. It takes a process's name or pid");
}
