using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Dumps;

/// <summary>A name under which <c>dumpsys</c> finds one of the <see cref="ProcessReports"/>.</summary>
internal sealed class ProcessReportService(SystemContext system, string name, string descriptor)
    : SystemService(system), IDumpable
{
    protected override string Refusal => $"{name}: only its dump is modelled";

    public static ServiceRow Row(string name, string descriptor = "") =>
        ServiceTable.Row(name, BootStage.SystemProcess, system => new ProcessReportService(system, name, descriptor));

    public override Task OnStartAsync() => PublishAsync(name, descriptor);

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is [] or [not ['-', ..]]
        ? ProxyOf<IProcessReports>(Services.ActivityManager).ReportAsync(name, arguments.FirstOrDefault())
        : throw new ArgumentException(
            $"'{string.Join(' ', arguments)}' is not modelled. It takes a package, or a process's name or pid");
}
