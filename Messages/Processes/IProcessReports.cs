using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Processes;

/// <summary>The activity manager's answer for <c>dumpsys gfxinfo</c> and its like.</summary>
[BinderInterface("com.android.server.am.ProcessReports")]
internal interface IProcessReports
{
    /// <param name="service">The name that was dumped.</param>
    /// <param name="process">A process's name or pid, or a package; null for all.</param>
    Task<Blob<string>> ReportAsync(string service, string? process);
}
