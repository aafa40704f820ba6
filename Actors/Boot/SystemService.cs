using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Boot;

/// <summary>An actor of system_server. If it throws, the runtime restarts.</summary>
internal abstract class SystemService(SystemContext system)
    : DeviceActor(system.Identity, system.Links.Environment), ISystemService
{
    private readonly Dictionary<int, PackageIndex> _packages = [];
    private bool _hung;

    /// <summary>A copy, for the audit.</summary>
    public Dictionary<int, PackageIndex> PackagesByUser => new(_packages);

    protected SystemContext Services => system;

    /// <summary>
    /// The packages of <see cref="CallingUser"/>, for a service that hears <see cref="PackagesChanged"/>. Work on a record that
    /// is not the caller's own takes <see cref="PackagesOf"/>.
    /// </summary>
    protected PackageIndex Packages => PackagesOfUser(CallingUser);

    protected UserTable Users { get; private set; } = UserTable.OwnerOnly;

    /// <summary>The user that the call being served is for. Outside a call, the system user.</summary>
    protected int CallingUser => Binder.TargetUser switch
    {
        UserIds.All when Users.Entries.Length > 1 =>
            throw new NotSupportedException("--user all is not modelled for this command. Name one user"),
        < 0 => Users.Current,
        var user => user,
    };

    /// <summary>For a call that concerns every user unless it names one.</summary>
    protected int[] CallingUsers => Binder.RequestedUser is null or UserIds.All ? [.. Users.Ids] : [CallingUser];

    protected IStorage Storage => ProxyOf<IStorage>(system.Links.Storage);

    /// <summary>Set by a service that has no interface of its own: what it tells those who call it.</summary>
    protected virtual string? Refusal => null;

    /// <summary>A failure ends the boot.</summary>
    public virtual Task OnStartAsync() => Task.CompletedTask;

    /// <summary>A failure in phase 550 or 600 is a wtf, and the boot goes on. In any other phase it ends the boot.</summary>
    public virtual Task OnBootPhaseAsync(BootPhase phase) => Task.CompletedTask;

    /// <summary>Called at the row's <see cref="ServiceRow.Ready"/>. A failure is a wtf.</summary>
    public virtual Task OnSystemReadyAsync() => Task.CompletedTask;

    /// <summary>Called at the row's <see cref="ServiceRow.Running"/>. A failure is a wtf.</summary>
    public virtual Task OnSystemRunningAsync() => Task.CompletedTask;

    Task ISystemService.OnStartAsync() => GuardAsync("start", "onStart threw an exception", OnStartAsync);

    Task ISystemService.OnBootPhaseAsync(BootPhase phase) =>
        GuardAsync("boot", $"onBootPhase threw an exception during phase {(int)phase}", () => OnBootPhaseAsync(phase));

    Task ISystemService.OnSystemReadyAsync() => GuardAsync("boot", "systemReady threw an exception", OnSystemReadyAsync);

    Task ISystemService.OnSystemRunningAsync() => GuardAsync("boot", "systemRunning threw an exception", OnSystemRunningAsync);

    /// <exception cref="SecurityException">An app is calling.</exception>
    protected static void EnforceShellOrSystem(string action, string permission)
    {
        if (Uids.IsApp(Binder.CallingUid))
        {
            throw new SecurityException(
                $"Permission Denial: {action} from pid={Binder.CallingPid}, uid={Binder.CallingUid} "
                + $"requires android.permission.{permission}");
        }
    }

    /// <summary>The packages of the uid's user.</summary>
    protected PackageIndex PackagesOf(int uid) => PackagesOfUser(Uids.User(uid));

    protected PackageIndex PackagesOfUser(int user) => _packages.GetValueOrDefault(user, PackageIndex.Empty);

    /// <summary>Gives the service manager this actor, under the name on the interface.</summary>
    protected Task PublishAsync<T>() where T : class =>
        Process.ServiceManager.AddServiceAsync(BinderContract.Of(typeof(T)).Service!, ProcessState.RootHandle<T>(Self));

    /// <summary>Gives the service manager this actor, for a service that has no interface of its own.</summary>
    protected Task PublishAsync(string name, string descriptor) =>
        Process.ServiceManager.AddServiceAsync(name, new BinderHandle(Self, 0, descriptor));

    /// <summary>Messages from the other services.</summary>
    protected virtual void OnMessage(object message)
    {
    }

    /// <summary>A hung service never gets to a message again. It holds no thread, so the device still settles.</summary>
    protected override bool AroundReceive(Receive receive, object message) =>
        (_hung |= message is Watchdog.Hang) || Refuse(message) || base.AroundReceive(receive, message);

    protected sealed override void Handle(object message)
    {
        if (message is Watchdog.Check check)
            Sender.Tell(new Watchdog.Checked(check.Service));
        if (message is PackagesChanged changed)
            _packages[changed.User] = changed.Index;
        if (message is UserTable users)
        {
            Array.ForEach([.. Users.Ids.Except(users.Ids)], gone => _packages.Remove(gone));
            Users = users;
        }
        if (message is not (RollCall or Watchdog.Check))
            OnMessage(message);
        if (message is IProcessEvent news)
            system.Relay(news, Self);
    }

    private bool Refuse(object message)
    {
        if (message is Transaction { Oneway: false, Data.User: > 0 and var user } forUser && Users.Find(user) is null)
        {
            Sender.Tell(new Reply(forUser.CallId, null, new CallFailure(FailureKind.Argument, $"user {user} does not exist")));
            return true;
        }
        if (message is not Transaction call || Refusal is not { } refusal
            || BinderContract.ImplementedBy(GetType(), call.Data.InterfaceToken) is not null)
            return false;
        if (Kernel.BinderHook?.Wants(Self, call) == true)
        {
            // A test may answer in the missing hardware's place. If it does not, the refusal stands.
            Process.Refusal = refusal;
            return false;
        }
        if (call.Oneway)
            Log.Warn(Self.Path.Name, $"Dropped {call.Method}. {refusal}");
        else
            Sender.Tell(new Reply(call.CallId, null, new CallFailure(FailureKind.NotSupported, refusal)));
        return true;
    }

    /// <summary>Hands a fault to SystemServer, which decides whether the boot survives it.</summary>
    private async Task GuardAsync(string verb, string what, Func<Task> step)
    {
        if (Binder.CallingPid != Process.Identity.Pid)
            throw new SecurityException("Only system_server takes a service through the boot");
        try
        {
            await step();
        }
        catch (Exception exception)
        {
            throw new InvalidOperationException($"Failed to {verb} service {Thread.Self.Path.Name}: {what}: {exception}");
        }
    }
}
