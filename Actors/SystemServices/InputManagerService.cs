using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Takes injected keys and text. The system keeps Home and the power keys; the rest go to the resumed activity.</summary>
internal sealed class InputManagerService(SystemContext system) : SystemService(system), IInputManager
{
    private ActivityView? _focused;

    public override Task OnStartAsync() => PublishAsync<IInputManager>();

    public Task InjectAsync(InputEvent input)
    {
        EnforceShellOrSystem("injectInputEvent()", "INJECT_EVENTS");
        var tasks = ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);
        switch (input.KeyCode)
        {
            case InputEvent.Home:
                return tasks.GoHomeAsync();
            case InputEvent.Power or InputEvent.Sleep or InputEvent.WakeUp:
                return tasks.SetSleepingAsync(input.KeyCode == InputEvent.Power ? null : input.KeyCode == InputEvent.Sleep);
        }
        if (_focused is { Process: { } process })
            Detach(DispatchAsync(ProxyOf<IApplicationThread>(process.Thread), _focused.Token, input));
        else
            Log.Info("InputDispatcher", "Dropping event because there is no focused window");
        return Task.CompletedTask;
    }

    protected override void OnMessage(object message)
    {
        if (message is FocusChanged(var focused))
            _focused = focused;
    }

    private async Task DispatchAsync(IApplicationThread app, int token, InputEvent input)
    {
        try
        {
            await app.DispatchInputAsync(token, input);
        }
        catch (RemoteException lost)
        {
            Log.Info("InputDispatcher", $"The event was not handled: {lost.Message}");
        }
    }
}
