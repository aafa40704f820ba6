using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Logging;
using Spectre.Console.Rendering;

namespace AndroidActors.Hosting.Cli.Demo;

/// <summary>What a scene works with: the device, its shell, and the ways to show its state.</summary>
internal sealed class Stage(AndroidDevice device, ImmutableArray<AppPackage> givenApps, Narrator narrator,
    CancellationToken cancellation)
{
    private readonly DeviceShell _shell = new(device);
    private readonly ActorTree _actors = new(narrator.Guide);
    private long _logPosition;

    public AndroidDevice Device => device;

    /// <summary>The apps that <c>--install</c> named.</summary>
    public ImmutableArray<AppPackage> GivenApps => givenApps;

    public Narrator Narrator => narrator;

    public void Say(string text) => narrator.Say(text);

    public Task PauseAsync(TimeSpan duration) => narrator.PauseAsync(duration, cancellation);

    /// <summary>Shows a shell command, runs it, and shows what it printed.</summary>
    /// <exception cref="DeviceException">It failed, so the rest of the tour would be untrue.</exception>
    public async Task RunAsync(string command)
    {
        if (!await TryAsync(command))
            throw new DeviceException($"The demo stopped, since '{command}' failed.");
    }

    /// <summary>Like <see cref="RunAsync"/>, for a command that may fail.</summary>
    public async Task<bool> TryAsync(string command)
    {
        narrator.Command(command);
        await PauseAsync(Narrator.AfterCommand);
        var result = await QuietlyAsync(command);
        narrator.Output(result.Output + result.Error);
        return result.ExitCode == 0;
    }

    /// <summary>Runs a command without showing it.</summary>
    public async Task<ShellResult> QuietlyAsync(string command)
    {
        var result = await _shell.RunAsync(command, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>The events since the last call.</summary>
    public async Task<ImmutableArray<LogEntry>> TakeEventsAsync()
    {
        var page = await device.Shell.Logd.ReadAsync([LogBuffer.Events], _logPosition);
        _logPosition = page.Next;
        return page.Entries;
    }

    public async Task ShowAsync(Views views)
    {
        var events = await TakeEventsAsync();
        if (views.HasFlag(Views.Events))
            narrator.Table(Panels.Events(events));
        List<(string, IRenderable)> boxes = [];
        if (views.HasFlag(Views.Screen))
            boxes.Add(("Screen", Panels.Screen(await QuietlyAsync("app screen"))));
        if (views.HasFlag(Views.Stacks))
            boxes.Add(("Back stacks",
                Panels.Stacks((await (await device.Shell.ServiceAsync<IActivityTaskShell>()).GetTasksAsync()).Value)));
        narrator.ShowBoxes(boxes,
            views.HasFlag(Views.Actors) ? ("Actors", _actors.Update(await device.Host.NodesAsync(cancellation))) : null);
        if (views.HasFlag(Views.Why))
        {
            narrator.Command("why");
            narrator.Output((await QuietlyAsync("why")).Output);
        }
    }
}
