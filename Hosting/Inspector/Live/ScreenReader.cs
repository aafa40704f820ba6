using System.Diagnostics;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>The top activity, and what it shows. That takes its main looper, which may be busy, so no read waits.</summary>
internal sealed class ScreenReader(AndroidDevice device, Action poke)
{
    /// <summary>An app that logs as it draws would otherwise be drawn without pause.</summary>
    private static readonly TimeSpan RedrawPause = TimeSpan.FromMilliseconds(500);

    private ActivityView? _top;
    private InstalledPackage? _package;
    private Task<string?> _drawing = Task.FromResult<string?>(null);
    private string? _text;
    private long _drawnAt;
    private int _actions;

    /// <summary>Those of the top activity's app.</summary>
    public object Activities { get; private set; } = Array.Empty<object>();

    public async Task<object?> ReadAsync(ActivityView? top, IPackageManager packages)
    {
        // An action may have disabled a component, or typed something.
        if (top != _top || _actions != device.Tracing.ActionsBegun)
        {
            (_actions, _drawnAt) = (device.Tracing.ActionsBegun, 0);
            _package = top is null ? null : await packages.GetPackageAsync(top.Component.Package);
            Activities = Views.Activities(_package);
        }
        if (top != _top)
            (_text, _drawing, _top) = (top?.Token == _top?.Token ? _text : null, Task.FromResult<string?>(null), top);
        if (top is null)
            return null;
        var info = _package?.Info.Activities.FirstOrDefault(activity => activity.Name == top.Component);
        var kind = top.Component.Package == SystemPackages.Home ? "launcher"
            : top.Component == SystemPackages.Resolver.Name ? "chooser"
            : _package?.Info.Code.ContainsKey(info?.RealName.ClassName ?? "") == true ? "code"
            : "stand-in";
        if (_drawing.IsCompleted)
        {
            _text = await _drawing ?? _text;
            if (kind != "launcher" && top is { State: ActivityState.Resumed, Process: not null }
                && Stopwatch.GetElapsedTime(_drawnAt) >= RedrawPause)
            {
                (_drawnAt, _drawing) = (Stopwatch.GetTimestamp(), DrawAsync(top, _text));
            }
        }
        return new
        {
            kind,
            Component = $"{top.Component}",
            Label = info?.Label ?? _package?.Info.Label ?? top.Component.SimpleName,
            State = TaskVerbs.StateName(top.State),
            Text = _text,
        };
    }

    private Task<string?> DrawAsync(ActivityView top, string? before)
    {
        var drawing = TryDrawAsync(top);
        drawing.ContinueWith(
            done =>
            {
                if (done.Result is { } text && text != before)
                    poke();
            },
            CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
        return drawing;
    }

    private async Task<string?> TryDrawAsync(ActivityView top)
    {
        try
        {
            var app = device.Shell.Process.ProxyOf<IApplicationThread>(top.Process!.Thread);
            return await app.PerformAsync(top.Token, new AppCommand.Draw());
        }
        catch (Exception)
        {
            // The activity has gone, or its own code threw. The log and the tasks show either.
            return null;
        }
    }
}
