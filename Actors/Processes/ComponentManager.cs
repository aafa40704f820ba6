using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>A part of the activity manager that runs one kind of component in app processes, and hears their news.</summary>
internal abstract class ComponentManager : SystemService
{
    /// <param name="system">system_server.</param>
    /// <param name="source">The name under which it makes its claims.</param>
    protected ComponentManager(SystemContext system, string source) : base(system) =>
        Hosts = new ComponentHosts(system, Thread, source, PackagesOf);

    protected ComponentHosts Hosts { get; }

    protected static void EnforceSystem(string action)
    {
        if (!Uids.IsRootOrSystem(Binder.CallingUid))
            throw new SecurityException($"Permission Denial: {action} is for the system, not uid {Binder.CallingUid}");
    }

    protected static void EnforceNotIsolated(string action)
    {
        if (Uids.IsIsolated(Binder.CallingUid))
            throw new SecurityException($"Isolated process not allowed to call {action}");
    }

    /// <summary>Messages from the other services, once <see cref="Hosts"/> has taken note of them.</summary>
    protected abstract void OnNews(object message);

    /// <summary>The caller, under a package name that is really its own.</summary>
    protected Requester CallerAs(string? package) =>
        package is null || Uids.IsRootOrSystem(Binder.CallingUid)
            || (Binder.CallingUid == Uids.Shell && package == SystemServices.AppFacingService.ShellPackage)
            || (Packages.Find(package) is { } own && Uids.AppId(own.Uid) == Uids.AppId(Binder.CallingUid))
            ? new(Binder.Caller, package) { Explain = !Uids.IsRootOrSystem(Binder.CallingUid) }
            : throw new SecurityException($"Package {package} does not belong to {Binder.CallingUid}");

    /// <summary>A new process's first call can overtake the news that it has attached.</summary>
    protected async Task<AppProcess> CallingProcessAsync()
    {
        var caller = Binder.Caller;
        if (Hosts.Find(caller) is null)
            await CatchUpAsync();
        return Hosts.Find(caller) ?? throw new SecurityException($"Unable to find app for caller (pid={caller.Pid})");
    }

    /// <summary>Completes when all that the activity manager has done so far has been heard here.</summary>
    protected Task CatchUpAsync()
    {
        var marker = new CaughtUp(Self, new TaskCompletionSource());
        Services.ActivityManager.Tell(marker);
        return marker.Done.Task;
    }

    protected sealed override void OnMessage(object message)
    {
        if (message is CaughtUp marker && marker.Asker.Equals(Self))
            marker.Done.SetResult();
        Hosts.Note(message);
        OnNews(message);
    }

    /// <summary>The activity manager relays it like its own news, so it travels behind that news.</summary>
    private sealed record CaughtUp(IActorRef Asker, TaskCompletionSource Done)
        : IProcessEvent, INoSerializationVerificationNeeded;
}
