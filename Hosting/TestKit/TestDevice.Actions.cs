using Akka.Actor;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.TestKit.Kills;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.TestKit;

// What a test does to the device. Each public method is one step.
public sealed partial class TestDevice
{
    /// <summary>Goes Home and taps an app's icon.</summary>
    /// <param name="package">The app; by default the first that the test installed.</param>
    public Task OpenAsync(string? package = null) =>
        StepAsync($"open {AppOr(package)}", () => CommandAsync($"tap {Quote(AppOr(package))}"));

    /// <summary>Starts an activity in a new task, as the shell or a link from another app would.</summary>
    public Task StartActivityAsync(Intent intent) => StepAsync($"start {intent}", () => ActAsync(async shell =>
    {
        var request = new StartRequest(intent.WithFlags(IntentFlags.ActivityNewTask));
        if (await (await shell.ServiceAsync<IActivityTaskManager>()).StartActivityAsync(request) is < 0 and var result)
            throw new InvalidOperationException($"the start gave {result}");
    }));

    /// <summary>Clicks something that the resumed activity shows.</summary>
    public Task ClickAsync(string target) => StepAsync($"click '{target}'", () => ActAsync(async shell =>
    {
        var (app, token) = await ResumedAsync(shell);
        try
        {
            await app.PerformAsync(token, new AppCommand.Click(target));
        }
        catch (DeadObjectException)
        {
            // The click was made. As after any other step, a crash is the test's to judge.
        }
    }));

    /// <summary>Types into the resumed activity.</summary>
    public Task TypeAsync(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return InjectAsync($"type '{text}'", new InputEvent(0, text));
    }

    /// <summary>Presses Back.</summary>
    public Task BackAsync() => InjectAsync("press Back", new InputEvent(InputEvent.Back));

    /// <summary>Presses Home.</summary>
    public Task HomeAsync() => InjectAsync("press Home", new InputEvent(InputEvent.Home));

    /// <summary>Turns the device by a quarter.</summary>
    public Task RotateAsync() => StepAsync("rotate", () => CommandAsync("config rotate"));

    /// <summary>Moves the clock, at once. Each timeout, alarm and delayed message on the way fires at its own time.</summary>
    public Task AdvanceAsync(TimeSpan duration) => StepAsync($"advance {duration}", () => _device.AdvanceAsync(duration));

    /// <summary>Takes memory for a moment. Apps are asked to trim theirs, and the least important processes are killed.</summary>
    /// <param name="freeMiB">What is left free. The default spares foreground services, and 100 does not.</param>
    public Task ApplyMemoryPressureAsync(int freeMiB = 120)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(freeMiB);
        return StepAsync($"leave {freeMiB} MiB free", () => CommandAsync($"memory free {freeMiB}M && memory pressure 0"));
    }

    /// <summary>Ends a process at once, with no callback and no chance to save anything.</summary>
    /// <param name="process">Its name, such as <c>sample.player:remote</c>.</param>
    public Task KillAsync(string process) => StepAsync($"kill {process}", () => ActAsync(async shell =>
    {
        if (await FindAsync(shell, process) is { } row)
            await shell.Processes.KillAsync(row.Identity.Pid, 9);
        else if (!WasKilled)
            throw new InvalidOperationException("it is not running");
    }));

    /// <summary>
    /// Kills an app as Android does, and returns to it: another task covers it, its activities save their state, its background
    /// processes die, and the cover goes. A process with a foreground service lives on.
    /// </summary>
    /// <param name="package">The app; by default all that the test installed.</param>
    public Task KillAndRestoreAsync(string? package = null) => StepAsync($"kill and restore {package}".TrimEnd(), async () =>
    {
        if (!await new Interruption(this, package is null ? Apps : [package]).RunAsync(kill: true) && !WasKilled)
            throw new DeviceException("no process was killed. The app is not running, is busy, or has foreground work.");
    });

    /// <summary>Runs commands of the device's shell, which must succeed, and returns their output.</summary>
    public async Task<string> ShellAsync(string commands)
    {
        var output = "";
        _session ??= new DeviceShell(_device, new ShellOptions { HostFiles = true, StopOnFailure = true });
        await StepAsync($"run '{commands}'", async () => output = await RunAsync(_session, commands));
        return output;
    }

    /// <summary>Runs code on the main looper of an app, as the app, and returns its result or throws its exception.</summary>
    /// <param name="code">Gets the app's context. It must end without time passing.</param>
    /// <param name="package">The app; by default the first that the test installed. Its process is started if need be.</param>
    public async Task<T> RunInAppAsync<T>(Func<Context, Task<T>> code, string? package = null)
    {
        Task<T>? running = null;
        var name = AppOr(package);
        await StepAsync($"run code in {name}", async () =>
        {
            (await StartProcessAsync(name)).Actor.Tell(new Continuation(Post), ActorRefs.NoSender);
            await SettleAsync();
            if (running is not { IsCompleted: true })
                throw new DeviceException("the code is still waiting, or the app's main looper is busy");
        });
        return await running!;

        void Post()
        {
            var main = ((ApplicationThread)BinderThread.Required.Process.Root!).Main;
            new Handler(main.Looper).Post(async () =>
            {
                running = CallAsync(main.Applications.First(application => application.PackageName == name));
                await Task.WhenAny(running);
            });
        }

        async Task<T> CallAsync(Context context) => await code(context);
    }

    /// <inheritdoc cref="RunInAppAsync{T}"/>
    public Task RunInAppAsync(Func<Context, Task> code, string? package = null) => RunInAppAsync(async context =>
    {
        await code(context);
        return true;
    }, package);

    private static async Task<ProcessRow?> FindAsync(ShellProcess shell, string process) =>
        (await shell.Processes.ListAsync()).Value.FirstOrDefault(row => row.Identity.Name == process);

    private static async Task<(IApplicationThread App, int Token)> ResumedAsync(ShellProcess shell) =>
        await (await shell.ServiceAsync<IActivityTaskShell>()).GetTopActivityAsync()
            is { State: ActivityState.Resumed, Process: { } process } top
            ? (shell.Process.ProxyOf<IApplicationThread>(process.Thread), top.Token)
            : throw new InvalidOperationException("no activity is resumed");

    private Task InjectAsync(string step, InputEvent input) =>
        StepAsync(step, () => ActAsync(async shell => await (await shell.ServiceAsync<IInputManager>()).InjectAsync(input)));

    /// <summary>As for instrumentation, the activity manager starts the process with no component in it.</summary>
    private async Task<ProcessRow> StartProcessAsync(string name)
    {
        var process = name;
        await ActAsync(async shell =>
        {
            var package = await (await shell.ServiceAsync<IPackageManager>()).GetPackageAsync(name)
                ?? throw new InvalidOperationException("it is not installed");
            process = package.Info.ProcessName;
            var manager = await shell.ServiceManager.CheckServiceAsync("activity");
            if (manager is not null && await FindAsync(shell, process) is null)
            {
                var start = new StartProcess(new ProcessKey(process, package.Uid), package, "added application", null);
                manager.Owner.Tell(start, shell.Process.Endpoint);
            }
        });
        return await LookAsync(shell => FindAsync(shell, process)) ?? throw new DeviceException("its process did not start");
    }
}
