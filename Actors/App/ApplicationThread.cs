using AndroidActors.Actors.App.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

/// <summary>
/// The Binder object by which the system calls a process. It runs on the process's actor, and posts to the main looper.
/// </summary>
internal sealed partial class ApplicationThread(ActivityThread main) : IApplicationThread
{
    public ActivityThread Main => main;

    public void BindApplication(ApplicationInfo application, ProviderLaunch[] providers, Bundle coreSettings)
    {
        SetCoreSettings(coreSettings);
        main.Post(MainMessage.BindApplication, application.Package, () => main.BindApplicationAsync(application, providers));
    }

    public void SetCoreSettings(Bundle coreSettings) => main.CoreSettings = coreSettings;

    public void UpdateApplication(ApplicationInfo application) => main.Update(application);

    public void ScheduleTransaction(ClientTransaction transaction)
    {
        if (transaction.Target == LifecycleState.Resumed)
            main.ActivityTaskManager.ActivityResumed(transaction.Token);
        main.Post(MainMessage.ExecuteTransaction, transaction, () => main.Activities.ExecuteAsync(transaction));
    }

    public Task DispatchInputAsync(int token, InputEvent input) => main.CallAsync(MainMessage.Input, input, async () =>
    {
        if (main.Activities.Find(token) is { } record)
            await record.Activity.DispatchInputAsync(input);
        return true;
    });

    public Task<string> PerformAsync(int token, AppCommand command)
    {
        switch (command)
        {
            case AppCommand.Block(var duration):
                main.Post(MainMessage.AppCommand, command, () => Os.SystemClock.SleepAsync(duration));
                return Task.FromResult("");
            case AppCommand.Throw:
                main.Post(MainMessage.AppCommand, command, () => throw new InvalidOperationException("Thrown by 'app throw'"));
                return Task.FromResult("");
            default:
                return main.CallAsync(
                    MainMessage.AppCommand, command, () => AppCommands.PerformAsync(main.Activities.Find(token), command));
        }
    }
}
