using Akka.Actor;
using AndroidActors.Actors.Audit;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>
/// Sends each system service a check. If one leaves it unanswered for too long, system_server dies, and init starts anew.
/// </summary>
internal sealed class Watchdog(SystemContext system) : SystemService(system), IWatchdog
{
    public const string Name = "watchdog";
    private const string Tag = "Watchdog";

    private static readonly TimeSpan ReportLimit = TimeSpan.FromSeconds(2);

    /// <summary>The services that owe an answer, and since when.</summary>
    private readonly Dictionary<string, (TimeSpan Since, IDisposable Deadline)> _unanswered = [];
    private bool _killing;

    private TimeSpan Timeout => Kernel.Settings.GetTimeSpan("watchdog.timeout");

    private IEnumerable<string> Watched => Services.Names.Where(name => name != Name);

    public override Task OnStartAsync()
    {
        // The virtual clock stands still while a service is busy. There, only a hang that was asked for can last, so rounds of
        // checks would find nothing and make long advances slow.
        if (Clock is not VirtualClock && Timeout > TimeSpan.Zero)
            After(Timeout / 2, CheckAll);
        return PublishAsync<IWatchdog>();
    }

    public Task HangAsync(string service)
    {
        EnforceShellOrSystem("hang()", "SET_ACTIVITY_WATCHER");
        if (!Watched.Contains(service))
            throw new ArgumentException(
                $"system_server has no service '{service}' to hang. It has: {string.Join(", ", Watched)}");
        Log.Info(Tag, $"Hanging {service} at request of pid {Os.Ipc.Binder.CallingPid}");
        Services[service].Tell(new Hang());
        CheckOn(service);
        return Task.CompletedTask;
    }

    public async Task<Blob<AuditReport>> AuditAsync(bool idle)
    {
        EnforceShellOrSystem("the audit", "DUMP");
        return new(await new SystemAudit(Process, Services, idle).RunAsync());
    }

    protected override void OnMessage(object message)
    {
        if (message is Checked(var service) && _unanswered.Remove(service, out var check))
            check.Deadline.Dispose();
    }

    private void CheckAll()
    {
        foreach (var service in Watched)
            CheckOn(service);
        After(Timeout / 2, CheckAll);
    }

    private void CheckOn(string service)
    {
        if (_unanswered.ContainsKey(service) || Timeout == TimeSpan.Zero)
            return;
        _unanswered[service] = (Clock.Uptime, After(Timeout, () => Detach(KillSystemAsync(service))));
        Services[service].Tell(new Check(service));
    }

    private async Task KillSystemAsync(string overdue)
    {
        if (_killing)
            return;
        _killing = true;
        var blocked =
            _unanswered.Where(check => check.Key == overdue || Clock.Uptime - check.Value.Since >= Timeout / 2).ToArray();
        var subject = string.Join(", ", blocked.Select(check => $"Blocked in handler on service {check.Key}"));
        Log.Event("watchdog", subject);
        var details = blocked.Select(check => $"{check.Key} ({Services[check.Key].Path}) has not got to a message "
            + $"for {(long)(Clock.Uptime - check.Value.Since).TotalSeconds}s");
        var report = DropBoxEntry.Of(
            "system_server_watchdog", Clock.Now, ["Process: system_server", $"Subject: {subject}"], string.Join('\n', details));
        await Task.WhenAny(
            DropBoxManagerService.WriteLastWordsAsync(Process, Services.Links.Storage, report), Thread.SleepAsync(ReportLimit));
        Log.Warn(Tag, $"*** WATCHDOG KILLING SYSTEM PROCESS: {subject}");
        Log.Warn(Tag, "*** GOODBYE!");
        Services.SystemServer.Tell(new Signal());
    }

    /// <summary>Every system service answers it with <see cref="Checked"/> as soon as it gets to it.</summary>
    internal sealed record Check(string Service);

    internal sealed record Checked(string Service);

    /// <summary>The service that gets this handles nothing from then on.</summary>
    internal sealed record Hang;
}
