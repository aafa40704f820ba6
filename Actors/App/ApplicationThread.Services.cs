using AndroidActors.Actors.App.Services;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.App;

internal sealed partial class ApplicationThread : IServiceThread
{
    public void ScheduleService(long token, ServiceStep step) =>
        Main.Post(ServiceClient.CodeOf(step), step.Service, () => Main.Services.ExecuteAsync(token, step));

    public void ServiceConnected(int connection, ComponentName service, BinderHandle? binder) =>
        Main.Post(MainMessage.ServiceConnection, service, () => Main.Connections.OnConnectedAsync(connection, service, binder));

    public void ServiceDisconnected(int connection, ComponentName service, bool forGood) =>
        Main.Post(
            MainMessage.ServiceConnection, service, () => Main.Connections.OnDisconnectedAsync(connection, service, forGood));
}

internal sealed partial class ActivityThread
{
    public ServiceClient Services => field ??= new ServiceClient(this);

    /// <summary>Safe on any thread.</summary>
    public ConnectionClient Connections { get; } = new();
}
