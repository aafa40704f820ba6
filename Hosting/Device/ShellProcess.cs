using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Tracing;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device;

/// <summary>The host's way into the device: a process with the shell's uid. Its proxies work on any thread.</summary>
internal sealed class ShellProcess(ProcessState process, DeviceTracing tracing, CancellationToken ended)
{
    public const string ActorName = "shell";

    /// <summary>Below every pid that a kernel gives out.</summary>
    private const int Pid = 99;

    public ProcessState Process => process;

    public IInit Init => process.ProxyOf<IInit>(process.Environment.Init);

    public IPropertyService Properties => process.ProxyOf<IPropertyService>(process.Environment.Init);

    public IProcessTable Processes => process.ProxyOf<IProcessTable>(process.Environment.Init);

    public ILogd Logd => process.ProxyOf<ILogd>(process.Environment.Logd);

    public IServiceManager ServiceManager => process.ServiceManager;

    public ProcessLog Log => new(process);

    public static Task<ShellProcess> StartAsync(ActorSystem system, OsEnvironment environment, DeviceTracing tracing)
    {
        var started = new TaskCompletionSource<ShellProcess>(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(Spawn.AppActor(() => new ShellActor(environment, tracing, started)), ActorName);
        return started.Task;
    }

    /// <summary>Looked up each time, since the runtime may have restarted.</summary>
    /// <exception cref="InvalidOperationException">The service is not running.</exception>
    public async Task<T> ServiceAsync<T>() where T : class
    {
        var name = BinderContract.Of(typeof(T)).Service!;
        return Import<T>(await ServiceManager.CheckServiceAsync(name) ?? throw new InvalidOperationException(
            $"Can't find service: {name.Split('/')[0]}. {ExplainAbsence((await Init.GetBootReportAsync()).Value)}"));
    }

    public T Import<T>(BinderHandle handle) where T : class => (T)process.Import(handle, typeof(T));

    /// <summary>Runs work on the shell's actor. While it can go on, the device has not settled.</summary>
    public Task<T> RunAsync<T>(Func<ShellProcess, Task<T>> work)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var registration = ended.Register(
            () => outcome.TrySetException(new DeviceException("The device has shut down, or cannot be reached.")));
        var step = new Continuation(() => _ = CompleteAsync());
        process.Endpoint.Tell(tracing.Cause is { } cause ? new Caused(cause, step) : step, ActorRefs.NoSender);
        return outcome.Task;

        async Task CompleteAsync()
        {
            try
            {
                outcome.TrySetResult(await work(this));
            }
            catch (Exception exception)
            {
                outcome.TrySetException(exception);
            }
            registration.Unregister();
        }
    }

    private static string ExplainAbsence(BootReport boot) => boot switch
    {
        { WhyDown: { } cause } => $"The runtime is down: {cause}. It needs '{(boot.IsStopped ? "start" : "reboot")}'.",
        { IsBooted: true } => "system_server has not published it, or has just died.",
        _ => "The runtime is not up yet. After a death, init restarts it once its restart period has passed.",
    };

    private sealed class ShellActor(OsEnvironment environment, DeviceTracing tracing, TaskCompletionSource<ShellProcess> started)
        : DeviceActor(new ProcessIdentity(Pid, Uids.Shell, "sh"), environment)
    {
        private readonly CancellationTokenSource _ended = new();

        protected override void OnStarted() => started.SetResult(new ShellProcess(Process, tracing, _ended.Token));

        protected override Cause? CauseFromOutside(object? message) => Tracer.Unrecorded;

        protected override void PostStop() => _ended.Cancel();
    }
}
