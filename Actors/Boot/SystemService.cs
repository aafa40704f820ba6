using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>An actor of system_server. If it throws, the runtime restarts.</summary>
internal abstract class SystemService(SystemContext system) : DeviceActor(system.Identity, system.Links.Environment), ISystemService
{
    private bool _hung;

    protected SystemContext Services => system;

    /// <summary>The installed packages, for a service that hears <see cref="PackagesChanged"/>.</summary>
    protected PackageIndex Packages { get; private set; } = PackageIndex.Empty;

    protected IStorage Storage => ProxyOf<IStorage>(system.Links.Storage);

    public virtual Task OnStartAsync() => Task.CompletedTask;

    public virtual Task OnBootPhaseAsync(BootPhase phase) => Task.CompletedTask;

    /// <exception cref="SecurityException">An app is calling.</exception>
    protected static void EnforceShellOrSystem(string action, string permission)
    {
        if (Uids.IsApp(Binder.CallingUid))
        {
            throw new SecurityException(
                $"Permission Denial: {action} from pid={Binder.CallingPid}, uid={Binder.CallingUid} requires android.permission.{permission}");
        }
    }

    /// <summary>Gives the service manager this actor, under the name on the interface.</summary>
    protected Task PublishAsync<T>() where T : class =>
        Process.ServiceManager.AddServiceAsync(BinderContract.Of(typeof(T)).Service!, ProcessState.RootHandle<T>(Self));

    /// <summary>Messages from the other services.</summary>
    protected virtual void OnMessage(object message)
    {
    }

    /// <summary>A hung service never gets to a message again. It holds no thread, so the device still settles.</summary>
    protected override bool AroundReceive(Receive receive, object message) =>
        (_hung |= message is Watchdog.Hang) || base.AroundReceive(receive, message);

    protected sealed override void Handle(object message)
    {
        if (message is Watchdog.Check check)
            Sender.Tell(new Watchdog.Checked(check.Service));
        if (message is PackagesChanged changed)
            Packages = changed.Index;
        if (message is not (RollCall or Watchdog.Check))
            OnMessage(message);
        if (message is IProcessEvent news)
            system.Relay(news, Self);
    }
}
