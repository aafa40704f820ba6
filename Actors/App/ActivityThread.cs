using AndroidActors.Actors.App.Activities;
using AndroidActors.Actors.App.Providers;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

/// <summary>The codes of the main looper's own messages; Android's where it has one.</summary>
internal enum MainMessage
{
    Attach = 1,
    Input = 2,
    AppCommand = 3,
    ServiceConnection = 4,
    Listener = 5,
    TrimMemory = 20,
    BindApplication = 110,
    Receiver = 113,
    CreateService = 114,
    ServiceArgs = 115,
    StopService = 116,
    BindService = 121,
    UnbindService = 122,
    ScheduleCrash = 134,
    InstallProvider = 145,
    ExecuteTransaction = 159,
    RelaunchActivity = 160,
}

/// <summary>The app side of a process. Unless a member says otherwise, it is used on the main looper only.</summary>
internal sealed partial class ActivityThread
{
    private readonly Handler _handler;
    private ImmutableList<LoadedPackage> _packages = [];
    private (IServiceProvider Services, IAsyncDisposable Scope)? _scope;

    public ActivityThread(ProcessState process, Looper mainLooper)
    {
        Process = process;
        _handler = new MainHandler(mainLooper);
        Providers = new ProviderClient(this);
    }

    public ProcessState Process { get; }

    public Looper Looper => _handler.Looper;

    /// <summary>The host's services, as this process has them.</summary>
    public IServiceProvider? HostServices => (_scope ??= Process.Kernel.Hooks.BeginScope?.Invoke())?.Services;

    public ActivityClient Activities => field ??= new ActivityClient(this);

    public ProviderClient Providers { get; }

    /// <summary>Safe on any thread.</summary>
    public Bundle CoreSettings { get; set; } = Bundle.Empty;

    public IEnumerable<Application> Applications => _packages.Select(package => package.Application);

    /// <summary>There from before the first activity arrives. Safe on any thread.</summary>
    public IActivityTaskManager ActivityTaskManager { get; private set; } = null!;

    /// <summary>An app process's entry point.</summary>
    public void Attach(long startSequence) => Post(MainMessage.Attach, null, async () =>
    {
        ActivityTaskManager = await Process.GetServiceAsync<IActivityTaskManager>();
        var activityManager = await Process.GetServiceAsync<IActivityManager>();
        activityManager.AttachApplication(ProcessState.RootHandle<IApplicationThread>(Process.Endpoint), startSequence);
    });

    /// <summary>Runs work on the main looper; an exception crashes the app. Safe on any thread.</summary>
    /// <param name="what">The kind of work.</param>
    /// <param name="subject">What it concerns, for reports of what the looper was doing.</param>
    /// <param name="work">The work.</param>
    public void Post(MainMessage what, object? subject, Func<Task> work) =>
        _handler.SendMessage(new Message((int)what, subject) { Callback = work });

    /// <summary>Like <see cref="Post"/>, with an answer. Only a <see cref="RefusedException"/> goes to the caller.</summary>
    public Task<T> CallAsync<T>(MainMessage what, object? subject, Func<Task<T>> work)
    {
        var answer = new TaskCompletionSource<T>();
        Post(what, subject, async () =>
        {
            try
            {
                answer.SetResult(await work());
            }
            catch (RefusedException refusal)
            {
                answer.SetException(refusal);
            }
        });
        return answer.Task;
    }

    public async Task BindApplicationAsync(ApplicationInfo application, ProviderLaunch[] providers)
    {
        Load(application);
        await Providers.InstallAsync(providers);
        await LoadAsync(application);
    }

    /// <summary>
    /// The package, whose Application may not have had onCreate yet. Packages that share a uid may share a process.
    /// </summary>
    public LoadedPackage Load(ApplicationInfo application)
    {
        if (Find(application.Package) is not { } loaded)
            _packages = _packages.Add(loaded = new LoadedPackage(this, application));
        return loaded;
    }

    /// <summary>The package, with its Application created.</summary>
    public async Task<LoadedPackage> LoadAsync(ApplicationInfo application)
    {
        var loaded = Load(application);
        if (!loaded.IsCreated)
        {
            loaded.IsCreated = true;
            await loaded.Application.OnCreateAsync();
        }
        return loaded;
    }

    /// <summary>The process has died. Its services are disposed outside the device, which they can no longer reach.</summary>
    public void EndScope()
    {
        if (_scope is var (_, scope))
            _ = Task.Run(() => scope.DisposeAsync().AsTask());
    }

    /// <summary>Safe on any thread.</summary>
    public void Update(ApplicationInfo application) => Find(application.Package)?.Info = application;

    private LoadedPackage? Find(string package) => _packages.Find(loaded => loaded.Info.Package == package);

    private sealed class MainHandler(Looper looper) : Handler(looper)
    {
        internal override string NameOf(Message message) => $"{(MainMessage)message.What}";
    }
}

/// <summary>An app declines what the shell asked of it. The shell prints the message, and the app lives on.</summary>
internal sealed class RefusedException(string message) : InvalidOperationException(message);
