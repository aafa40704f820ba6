using System.Security;
using AndroidActors.Actors.App.Broadcasts;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    private const int ExplicitServicesFromSdk = 21;

    /// <summary>Starts a service, and creates it if need be. The intent must name a component or a package.</summary>
    /// <returns>The service, or null if there is none.</returns>
    /// <exception cref="SecurityException">It is not exported, or needs a permission.</exception>
    /// <exception cref="InvalidOperationException">Its app is in the background, and targets SDK 26 or later.</exception>
    public Task<ComponentName?> StartServiceAsync(Intent service) =>
        Package.Instrumentation.ExecStartServiceAsync(this, service, intent => StartServiceAsync(intent, foreground: false));

    /// <summary>
    /// Starts a service even from the background. It must call <see cref="Service.StartForegroundAsync"/> within 10 s.
    /// </summary>
    /// <returns>The service, or null if there is none.</returns>
    /// <exception cref="SecurityException">It is not exported, or needs a permission.</exception>
    public Task<ComponentName?> StartForegroundServiceAsync(Intent service) =>
        Package.Instrumentation.ExecStartServiceAsync(this, service, intent => StartServiceAsync(intent, foreground: true));

    /// <summary>Ends a service's started state, however often it was started.</summary>
    /// <returns>Whether it was running or bound to.</returns>
    /// <exception cref="SecurityException">It is not exported, or needs a permission.</exception>
    public async Task<bool> StopServiceAsync(Intent service) =>
        Succeeded(await (await ServicesAsync()).StopServiceAsync(Explicit(service), PackageName), $"stop service {service}");

    /// <summary>Binds to a service until <see cref="UnbindServiceAsync"/>, or until this component is destroyed.</summary>
    /// <returns>Whether there is such a service. The connection's callbacks come later.</returns>
    /// <exception cref="SecurityException">It is not exported, or needs a permission.</exception>
    /// <exception cref="InvalidOperationException">
    /// This is a manifest receiver's context, or the process has too many bindings.
    /// </exception>
    public async Task<bool> BindServiceAsync(Intent service, ServiceConnection connection, BindFlags flags)
    {
        ArgumentNullException.ThrowIfNull(connection);
        if (this is ReceiverRestrictedContext)
            throw new InvalidOperationException("BroadcastReceiver components are not allowed to bind to services");
        // The connection is known before the bind, so that unbinding works even if the instrumentation answers in its place.
        var (named, id) = (Explicit(service), Package.Thread.Connections.Add(this, connection));
        return await Package.Instrumentation.ExecBindServiceAsync(this, named, async intent => Succeeded(
            await (await ServicesAsync()).BindServiceAsync(intent, PackageName, id, flags), $"bind to service {intent}"));
    }

    /// <summary>
    /// Ends every binding that this context made with the connection. As on Android, a bind that failed needs it too.
    /// </summary>
    /// <exception cref="ArgumentException">It is not bound.</exception>
    public async Task UnbindServiceAsync(ServiceConnection connection)
    {
        var id = Package.Thread.Connections.Remove(this, connection);
        await (await ServicesAsync()).UnbindServiceAsync(id);
    }

    private protected ValueTask<IActiveServices> ServicesAsync() => Package.Thread.Process.GetServiceAsync<IActiveServices>();

    private static bool Succeeded(ServiceAnswer answer, string action) => answer.Outcome == ServiceOutcome.PermissionDenied
        ? throw new SecurityException($"Not allowed to {action}")
        : answer.Outcome == ServiceOutcome.Done;

    private async Task<ComponentName?> StartServiceAsync(Intent service, bool foreground)
    {
        var answer = await (await ServicesAsync()).StartServiceAsync(Explicit(service), PackageName, foreground);
        return answer.Outcome == ServiceOutcome.InBackground
            ? throw new InvalidOperationException($"Not allowed to start service {service}: {answer.Detail}")
            : Succeeded(answer, $"start service {service} without permission {answer.Detail}") ? answer.Service : null;
    }

    private Intent Explicit(Intent service)
    {
        ArgumentNullException.ThrowIfNull(service);
        if (service is not { Component: null, Package: null })
            return service;
        if (Package.Info.TargetSdk >= ExplicitServicesFromSdk)
            throw new ArgumentException($"Service Intent must be explicit: {service}");
        new ProcessLog(Package.Thread.Process).Write(
            LogBuffer.Main, LogPriority.Warn, "ContextImpl", $"Implicit intents with startService are not safe: {service}");
        return service;
    }
}
