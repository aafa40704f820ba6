using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

/// <summary>Runs a <see cref="CustomSystemService"/>.</summary>
internal sealed class CustomServiceActor(SystemContext system, string name, Func<CustomSystemService> create)
    : SystemService(system), IDumpable
{
    private CustomSystemService _service = null!;
    private bool _published;

    /// <summary>On the apps' dispatcher, since a user's code may block its thread.</summary>
    public static ServiceRow Row(string name, Func<CustomSystemService> create) =>
        new(name, BootStage.Other, system => Spawn.AppActor(() => new CustomServiceActor(system, name, create)), []);

    public override async Task OnStartAsync()
    {
        _service = create();
        _service.Host = this;
        await _service.OnStartAsync();
        if (!_published)
            await PublishAsync(name, "");
    }

    public override Task OnBootPhaseAsync(BootPhase phase) => _service.OnBootPhaseAsync(phase);

    public async Task<Blob<string>> DumpAsync(string[] arguments) =>
        new(await _service.OnDumpAsync(arguments) is var text && text is "" or [.., '\n'] ? text : text + "\n");

    public Task PublishAsync<T>(T service) where T : class
    {
        _published = true;
        return Process.ServiceManager.AddServiceAsync(name, Process.Export(service, typeof(T)));
    }

    /// <summary>dumpsys calls the published object, but it is this actor that answers.</summary>
    protected override bool AroundReceive(Receive receive, object message) => base.AroundReceive(
        receive,
        message is Transaction call && call.Data.InterfaceToken == BinderContract.Of(typeof(IDumpable)).Descriptor
            ? call with { ObjectId = 0 }
            : message);
}
