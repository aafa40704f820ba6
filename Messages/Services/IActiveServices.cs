using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Messages.Services;

/// <summary>
/// The activity manager's services, as apps and the shell call them. A token names one instance of a service, and a process
/// numbers its own connections.
/// </summary>
[BinderInterface("android.app.IActivityManager.Services", "activity/services")]
internal interface IActiveServices
{
    Task<ServiceAnswer> StartServiceAsync(Intent intent, string? package, bool foreground);

    Task<ServiceAnswer> StopServiceAsync(Intent intent, string? package);

    Task<ServiceAnswer> BindServiceAsync(Intent intent, string package, int connection, BindFlags flags);

    Task UnbindServiceAsync(int connection);

    /// <summary>With a start id, it stops only if that start is the latest.</summary>
    Task<bool> StopServiceTokenAsync(long token, int? startId);

    Task StartForegroundAsync(long token, int id, Notification notification);

    Task StopForegroundAsync(long token, bool removeNotification);

    /// <summary>Answers each <see cref="ServiceStep"/>.</summary>
    void ServiceDoneExecuting(long token, ServiceReport report);
}

/// <summary>How another system service starts a service, in its own name or in an app's.</summary>
[BinderInterface("android.app.ActivityManagerInternal.Services")]
internal interface IActiveServicesInternal
{
    Task<ServiceAnswer> StartServiceAsAsync(Intent intent, Requester caller, bool foreground);
}

/// <summary>How the system calls a process that has a service, or is bound to one.</summary>
[BinderInterface("android.app.IApplicationThread.Services")]
internal interface IServiceThread
{
    void ScheduleService(long token, ServiceStep step);

    void ServiceConnected(int connection, ComponentName service, BinderHandle? binder);

    /// <summary>With <paramref name="forGood"/>, the binding will never connect again.</summary>
    void ServiceDisconnected(int connection, ComponentName service, bool forGood);
}

/// <summary>What came of a start, a stop or a bind.</summary>
/// <param name="Outcome">The kind.</param>
/// <param name="Service">The service, if it was found.</param>
/// <param name="Detail">Android's words for a refusal.</param>
internal sealed record ServiceAnswer(ServiceOutcome Outcome, ComponentName? Service = null, string? Detail = null) : IParcelable;

internal enum ServiceOutcome { Done, NotFound, PermissionDenied, InBackground }

/// <summary>One callback of a service. A binding is numbered within its service.</summary>
internal abstract record ServiceStep(ComponentName Service, Intent? Intent = null) : IParcelable
{
    int IParcelable.ParcelSize => 64 + ParcelValue.SizeOf(Intent);

    public sealed override string ToString() => $"{GetType().Name} {Service}";

    internal sealed record Create(ComponentName Service, ApplicationInfo Application) : ServiceStep(Service);

    internal sealed record Start(ComponentName Service, Intent? Intent, StartFlags Flags, int StartId, bool TaskRemoved)
        : ServiceStep(Service, Intent);

    internal sealed record Bind(ComponentName Service, int Binding, Intent Intent, bool Again) : ServiceStep(Service, Intent);

    internal sealed record Unbind(ComponentName Service, int Binding, Intent Intent) : ServiceStep(Service, Intent);

    internal sealed record Destroy(ComponentName Service) : ServiceStep(Service);
}

/// <summary>What a callback returned, where the system cares.</summary>
internal record ServiceReport : IParcelable
{
    /// <summary>With no mode, it answers onTaskRemoved.</summary>
    internal sealed record Started(int StartId, StartMode? Mode) : ServiceReport;

    internal sealed record Bound(int Binding, BinderHandle? Binder) : ServiceReport;

    internal sealed record WantsRebind(int Binding) : ServiceReport;
}
