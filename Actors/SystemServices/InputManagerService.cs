using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Processes.Errors;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>
/// Takes injected keys and text. The system keeps Home and the power keys; the rest go to the resumed activity, or wait for one.
/// An event that is not handled in time is an ANR.
/// </summary>
internal sealed class InputManagerService(SystemContext system) : SystemService(system), IInputManager, IDumpable
{
    private const string Tag = "InputDispatcher";
    private const int MaxUnhandled = 1000;
    private const string NoWindow = "Waiting because no window has focus but there is a focused application that may "
        + "eventually add a window when it finishes starting up.";
    private const string BusyWindow = "Waiting to send key event because the focused window has not finished processing "
        + "all of the input events that were previously delivered to it.  Outbound queue length: 0.  Wait queue length: ";

    /// <summary>Oldest first: the events that wait for a focus, or that the focused activity has yet to handle.</summary>
    private readonly List<PendingEvent> _unhandled = [];
    private FocusChanged _focus = new(null);

    private IActivityTaskShell Tasks => ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);

    public override Task OnStartAsync() => PublishAsync<IInputManager>();

    public Task InjectAsync(InputEvent input)
    {
        EnforceShellOrSystem("injectInputEvent()", "INJECT_EVENTS");
        switch (input.KeyCode)
        {
            case InputEvent.Home:
                Abandon();
                return Tasks.GoHomeAsync();
            case InputEvent.Power or InputEvent.Sleep or InputEvent.WakeUp:
                return ProxyOf<IPowerManager>(Services[ServiceTable.Power]).PressAsync(input.KeyCode);
            case InputEvent.Menu when _focus.Asleep:
                return ProxyOf<IPowerManager>(Services[ServiceTable.Power]).PressAsync(InputEvent.WakeUp);
        }
        if (_focus is { Focused: null, Asleep: true })
        {
            Log.Info(Tag, "Dropping event because there is no focused window");
            return Task.CompletedTask;
        }
        if (_unhandled.Count >= MaxUnhandled)
            throw new InvalidOperationException($"the event was dropped: {MaxUnhandled} earlier ones have not been handled");
        var pending = new PendingEvent(input);
        pending.Deadline = After(Kernel.Settings.GetTimeSpan("processes.input-timeout"), () => Detach(OnTimeoutAsync()));
        _unhandled.Add(pending);
        Dispatch(pending);
        return Task.CompletedTask;
    }

    public Task<Blob<string>> DumpAsync(string[] arguments)
    {
        if (arguments is not [])
            throw new ArgumentException("the dump of input takes no arguments");
        var focus = _focus.Focused is { } view
            ? $"FocusedWindows:\n    displayId={_focus.Display}, name='{WindowManagerService.WindowOf(view)}'"
            : "FocusedWindows: <none>";
        var queue = $"{(_focus.Focused is null ? "InboundQueue" : "WaitQueue")}: "
            + (_unhandled.Count == 0 ? "<empty>" : $"length={_unhandled.Count}");
        return Task.FromResult(new Blob<string>(
            $"INPUT MANAGER (dumpsys input)\n\nInput Dispatcher State:\n"
            + $"  FocusedDisplayId: {_focus.Display}\n  {focus}\n  {queue}\n"
            + string.Concat(_unhandled.Select(pending => $"    {pending.Event}\n"))));
    }

    protected override void OnMessage(object message)
    {
        if (message is not FocusChanged focus)
            return;
        // Nobody waits any longer for an activity that has lost the focus.
        if (_focus.Focused is not null || focus.Asleep)
            Abandon();
        _focus = focus;
        Array.ForEach([.. _unhandled], Dispatch);
    }

    private void Dispatch(PendingEvent pending)
    {
        if (_focus.Focused is { Process: { } process, Token: var token })
            Detach(DispatchAsync(ProxyOf<IApplicationThread>(process.Thread), token, pending));
    }

    private async Task DispatchAsync(IApplicationThread app, int token, PendingEvent pending)
    {
        try
        {
            await app.DispatchInputAsync(token, pending.Event);
        }
        catch (RemoteException lost)
        {
            Log.Info(Tag, $"The event was not handled: {lost.Message}");
        }
        pending.Deadline?.Dispose();
        _unhandled.Remove(pending);
    }

    private void Abandon()
    {
        _unhandled.ForEach(pending => pending.Deadline?.Dispose());
        _unhandled.Clear();
    }

    private async Task OnTimeoutAsync()
    {
        var (focused, count) = (_focus.Focused, _unhandled.Count);
        Abandon();
        if ((focused ?? await Tasks.GetTopActivityAsync()) is not { Process: { } process } culprit)
        {
            Log.Info(Tag, "Dropping event because there is no focused window");
            return;
        }
        var hasWindow = focused is not null && await MainThreadProbe.AskAsync(Thread, process) is not { IsResuming: true };
        var reason = hasWindow ? $"{BusyWindow}{count}." : NoWindow;
        Log.Info("WindowManager", $"Input event dispatching timed out sending to {culprit.Component}.  Reason: {reason}");
        Services.ActivityManager.Tell(
            new AppNotResponding(process, $"Input dispatching timed out ({reason})", culprit.Component));
    }

    private sealed class PendingEvent(InputEvent input)
    {
        public InputEvent Event => input;

        public IDisposable? Deadline { get; set; }
    }
}
