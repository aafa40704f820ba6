using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>What the services have in common that apps call by their package name, and that call back with intents.</summary>
internal abstract class AppFacingService(SystemContext system) : SystemService(system), IDumpable
{
    public const string ShellPackage = "com.android.shell";

    /// <summary>Kept current with the messages that the service's row names.</summary>
    protected BackgroundPolicy Policy { get; } = new();

    public Task<Blob<string>> DumpAsync(string[] arguments)
    {
        EnforceShellOrSystem($"can't dump {Thread.Self.Path.Name}", "DUMP");
        // These dumps are always whole, and hide no text.
        return arguments is [] or ["-a" or "--noredact"]
            ? Task.FromResult(new Blob<string>(string.Concat(Dump().Select(line => line + "\n"))))
            : throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled for {Thread.Self.Path.Name}");
    }

    protected static string Flag(bool value) => value ? "true" : "false";

    protected abstract IEnumerable<string> Dump();

    protected virtual void OnNews(object message)
    {
    }

    protected sealed override void OnMessage(object message)
    {
        Policy.Note(message);
        OnNews(message);
    }

    /// <summary>The caller's uid, if the package is really its own.</summary>
    protected int UidOfCaller(string package) =>
        Uids.IsRootOrSystem(Binder.CallingUid) || (Binder.CallingUid == Uids.Shell && package == ShellPackage)
        || (Packages.Find(package) is { } own && Uids.AppId(own.Uid) == Uids.AppId(Binder.CallingUid))
            ? Binder.CallingUid
            : throw new SecurityException($"Package {package} does not belong to {Binder.CallingUid}");

    /// <summary>Completes once it is queued.</summary>
    protected Task BroadcastAsync(Intent intent, bool sticky = false) => ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts)
        .BroadcastAsAsync(new BroadcastRequest(intent) { Sticky = sticky }, new Requester(Process.AsCaller, null));

    /// <summary>False if it has been cancelled. Its creator may work in the background for <paramref name="grace"/>.</summary>
    protected async Task<bool> SendAsync(PendingIntent operation, Intent? fillIn, TimeSpan grace, bool byUser = false)
    {
        if (grace > TimeSpan.Zero)
            Services.Publish(new TempWhitelisted(operation.CreatorUid, Clock.Uptime + grace));
        try
        {
            return await ProxyOf<IPendingIntentManager>(Services[ServiceTable.PendingIntents])
                .SendAsync(operation.Id, fillIn, byUser);
        }
        catch (RemoteException failure)
        {
            // An app's intent that is too large must not take system_server down.
            Log.Warn(Thread.Self.Path.Name, $"Unable to send {operation}: {failure.Message}");
            return true;
        }
    }
}
