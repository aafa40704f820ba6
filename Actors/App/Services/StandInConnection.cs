using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.App.Services;

/// <summary>The connection of <c>app bind</c>. It logs each callback under the tag StandIn, in its activity's name.</summary>
internal sealed class StandInConnection(ComponentName client, Intent intent) : ServiceConnection
{
    private Intent Intent => intent;

    /// <summary>Does what the shell's <c>app</c> command asks.</summary>
    public static Task PerformAsync(Activity activity, ServiceCommand command) => command switch
    {
        ServiceCommand.StartService start => StartAsync(activity, start),
        ServiceCommand.StopService(var service) => StopAsync(activity, service),
        ServiceCommand.Bind(var service, var flags) => BindAsync(activity, service, flags),
        _ => UnbindAsync(activity, ((ServiceCommand.Unbind)command).Intent),
    };

    protected internal override Task OnServiceConnectedAsync(ComponentName name, BinderHandle service) =>
        Note("onServiceConnected", name);

    protected internal override Task OnServiceDisconnectedAsync(ComponentName name) => Note("onServiceDisconnected", name);

    protected internal override Task OnBindingDiedAsync(ComponentName name) => Note("onBindingDied", name);

    protected internal override Task OnNullBindingAsync(ComponentName name) => Note("onNullBinding", name);

    private static async Task StartAsync(Activity activity, ServiceCommand.StartService start)
    {
        var call = start.Foreground
            ? activity.StartForegroundServiceAsync(start.Intent)
            : activity.StartServiceAsync(start.Intent);
        if (await call is null)
            throw new RefusedException($"startService returned null: no service matches {start.Intent}");
    }

    private static async Task StopAsync(Activity activity, Intent service)
    {
        if (!await activity.StopServiceAsync(service))
            throw new RefusedException($"stopService returned false: no running service matches {service}");
    }

    private static async Task BindAsync(Activity activity, Intent service, BindFlags flags)
    {
        var (connection, bound) = (new StandInConnection(activity.ComponentName, service), false);
        try
        {
            bound = await activity.BindServiceAsync(service, connection, flags);
        }
        finally
        {
            if (!bound && activity.Package.Thread.Connections.BoundBy(activity).Contains(connection))
                await activity.UnbindServiceAsync(connection);
        }
        if (!bound)
            throw new RefusedException($"bindService returned false: no service matches {service}");
    }

    private static async Task UnbindAsync(Activity activity, Intent? service)
    {
        var matching = activity.Package.Thread.Connections.BoundBy(activity).OfType<StandInConnection>()
            .Where(connection => service?.FilterEquals(connection.Intent) ?? true).ToArray();
        if (matching.Length == 0)
            throw new ArgumentException(
                $"Service not registered: {activity.ComponentName} has no binding{(service is null ? "" : $" with {service}")}");
        foreach (var connection in matching)
            await activity.UnbindServiceAsync(connection);
    }

    private Task Note(string callback, ComponentName service)
    {
        Log.Debug("StandIn", $"{client} {callback} {service}");
        return Task.CompletedTask;
    }
}
