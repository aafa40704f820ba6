using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

// The dumps that have a name of their own in the service manager.
internal sealed partial class ActivityManagerService : IProcessReports
{
    public Task<Blob<string>> ReportAsync(string service, string? process) =>
        Task.FromResult(new Blob<string>(ProcessReports.Of(service, _processes, Packages, process)));
}
