using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Errors;

/// <summary>What follows a crash or an ANR: the log, the DropBox report, and the kill or the dialog.</summary>
internal sealed class AppErrors(BinderThread thread, SystemContext system, ProcessList processes, CrashHistory crashes)
{
    private const string Tag = ActivityManagerService.Tag;

    /// <summary>The processes that are not responding, with the reason. Each stays until the user answers or it dies.</summary>
    private readonly OrderedDictionary<ProcessEntry, string> _notResponding = [];

    public IReadOnlyDictionary<ProcessEntry, string> NotResponding => _notResponding;

    private ProcessLog Log => new(thread.Process);

    public void OnCrash(ProcessEntry entry, InstalledPackage? package, CrashInfo crash, string kind = "crash")
    {
        Log.Event("am_crash", entry.Pid, Uids.User(entry.Key.Uid), entry.Key.Name, ApplicationFlags.Of(package),
            crash.ExceptionType, crash.Message, crash.File, crash.Line);
        File(kind, entry, package, null, null, crash.StackTrace);
        CountCrash(entry, $"it crashed with {crash.ExceptionType}: {crash.Message}");
    }

    public async Task OnNotRespondingAsync(ProcessEntry entry, InstalledPackage? package, AppNotResponding anr)
    {
        if (entry.IsCrashing || !_notResponding.TryAdd(entry, anr.Reason))
        {
            Log.Info(Tag, $"{(entry.IsCrashing ? "Crashing app skipping" : "Skipping duplicate")} ANR: {entry} {anr.Reason}");
            return;
        }
        var (name, uid) = entry.Key;
        var isNoticed = IsNoticed(entry);
        Log.Event("am_anr", Uids.User(uid), entry.Pid, name, ApplicationFlags.Of(package), anr.Reason);
        thread.Process.Kernel.Metrics?.NotResponding(name);
        string[] looper = [.. MainThreadProbe.Lines(await MainThreadProbe.AskAsync(thread, anr.Process))];
        var title = $"ANR in {name}{(anr.Activity is null ? "" : $" ({anr.Activity})")}";
        Log.Error(Tag, string.Join('\n', [title, $"PID: {entry.Pid}", $"Reason: {anr.Reason}", .. looper]));
        File("anr", entry, package, anr.Activity, anr.Reason, string.Join('\n', looper));
        thread.Self.Tell(new Explained([$"{title}: {anr.Reason}", .. looper, !isNoticed
            ? "It was in the background, so it was killed without asking"
            : anr.ThenCrash ? "For the same reason, it was then made to crash"
            : "The user can see it, so it lives on and Android asks what to do: 'anr wait' or 'anr close'"])
        {
            Story = isNoticed && !anr.ThenCrash ? null : Explained.DeathOf(anr.Process),
        });
        if (!isNoticed)
            processes.Kill(entry, "bg anr", $"it did not respond in the background (ANR: {Short(anr.Reason)}). {looper[0]}");
        else if (anr.ThenCrash)
            thread.Process.ProxyOf<IProcessControl>(anr.Process.Thread).InduceCrash(anr.Reason);
    }

    /// <summary>The user chose Wait, or the process has gone.</summary>
    public void Dismiss(ProcessEntry entry) => _notResponding.Remove(entry);

    /// <summary>The user chose Close app, which counts as a crash.</summary>
    public void Close(ProcessEntry entry)
    {
        var cause = $"the user closed it after an ANR ({Short(_notResponding[entry])})";
        Dismiss(entry);
        if (entry.Key == ProcessKey.System)
            return;
        CountCrash(entry, cause);
        processes.Kill(entry, "user request after error", cause);
    }

    /// <summary>Without the input dispatcher's long account.</summary>
    private static string Short(string reason) => reason.Split(" (Waiting")[0];

    private bool IsNoticed(ProcessEntry entry) =>
        entry.Key == ProcessKey.System || Array.Exists(processes.Priorities.ClaimsOf(entry.Key), OomRules.IsNoticed);

    private void CountCrash(ProcessEntry entry, string cause)
    {
        (entry.IsCrashing, entry.DeathCause) = (true, cause);
        entry.CrashedTooOften = crashes.Note(entry, thread.Process.Kernel.Clock.Uptime);
        system.Relay(new ProcessCrashed(entry.Process!, entry.CrashedTooOften));
        if (entry is { CrashedTooOften: true, Fixed: null })
            processes.Kill(entry, "crash", $"{cause}, soon after another crash");
    }

    private void File(
        string kind, ProcessEntry entry, InstalledPackage? package, ComponentName? activity, string? subject, string body)
    {
        string?[] header =
        [
            $"Process: {entry.Key.Name}", $"PID: {entry.Pid}", $"UID: {entry.Key.Uid}",
            $"Flags: 0x{ApplicationFlags.Of(package):x}",
            package is null ? null : $"Package: {package.Name} v{package.Info.VersionCode}"
                + (package.Info.VersionName is { } version ? $" ({version})" : ""),
            $"Foreground: {(IsNoticed(entry) ? "Yes" : "No")}",
            activity is null ? null : $"Activity: {activity}",
            subject is null ? null : $"Subject: {subject}",
        ];
        var source = entry.Key == ProcessKey.System ? "system_server" : package is { IsSystem: true } ? "system_app" : "data_app";
        system.Publish(DropBoxEntry.Of($"{source}_{kind}", thread.Process.Kernel.Clock.Now, header.OfType<string>(), body));
    }
}
