using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.App.Services;

/// <summary>
/// The services that run in a process. It runs their callbacks on the main looper, and reports each to the system.
/// </summary>
internal sealed class ServiceClient(ActivityThread main)
{
    private readonly Dictionary<long, Service> _services = [];

    public Service[] All => [.. _services.Values];

    public static MainMessage CodeOf(ServiceStep step) => step switch
    {
        ServiceStep.Create => MainMessage.CreateService,
        ServiceStep.Start => MainMessage.ServiceArgs,
        ServiceStep.Bind => MainMessage.BindService,
        ServiceStep.Unbind => MainMessage.UnbindService,
        _ => MainMessage.StopService,
    };

    public async Task ExecuteAsync(long token, ServiceStep step)
    {
        var manager = await main.Process.GetServiceAsync<IActiveServices>();
        if (step is ServiceStep.Create(var name, var application))
        {
            var package = await main.LoadAsync(application);
            var created = _services[token] =
                package.Instantiate<Service>(name.ClassName, () => new StandInService(), package.Instrumentation.NewService);
            (created.ComponentName, created.Token) = (name, token);
            created.Attach(package);
        }
        manager.ServiceDoneExecuting(token, await RunAsync(_services[token], step) ?? new ServiceReport());
    }

    private async Task<ServiceReport?> RunAsync(Service service, ServiceStep step)
    {
        switch (step)
        {
            case ServiceStep.Create:
                await service.OnCreateAsync();
                return null;
            case ServiceStep.Start { TaskRemoved: true } news:
                await service.OnTaskRemovedAsync(news.Intent!);
                return new ServiceReport.Started(news.StartId, null);
            case ServiceStep.Start start:
                var mode = await service.OnStartCommandAsync(start.Intent, start.Flags, start.StartId);
                await service.Package.Preferences.FlushAsync();
                return Enum.IsDefined(mode)
                    ? new ServiceReport.Started(start.StartId, mode)
                    : throw new ArgumentException($"Unknown service start result: {(int)mode}");
            case ServiceStep.Bind { Again: true } rebind:
                await service.OnRebindAsync(rebind.Intent!);
                return null;
            case ServiceStep.Bind bind:
                return new ServiceReport.Bound(bind.Binding, await service.OnBindAsync(bind.Intent!));
            case ServiceStep.Unbind unbind:
                return await service.OnUnbindAsync(unbind.Intent!) ? new ServiceReport.WantsRebind(unbind.Binding) : null;
            default:
                _services.Remove(service.Token);
                await service.OnDestroyAsync();
                await service.ReleaseAsync("Service");
                await service.Package.Preferences.FlushAsync();
                return null;
        }
    }
}
