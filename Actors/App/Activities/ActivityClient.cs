using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using static AndroidActors.Messages.App.LifecycleState;

namespace AndroidActors.Actors.App.Activities;

/// <summary>Runs the system's transactions on a process's activities, and reports back.</summary>
internal sealed class ActivityClient(ActivityThread thread)
{
    private const string OnTheWay = "LIFECYCLER_ACTIVITY";
    private const int CrashesOnLargeStateFromSdk = 24;

    private readonly Dictionary<int, ActivityClientRecord> _records = [];

    public IEnumerable<ActivityClientRecord> Records => _records.Values;

    public IEnumerable<Activity> All => _records.Values.Select(record => record.Activity);

    public ActivityClientRecord? Find(int token) => _records.GetValueOrDefault(token);

    public async Task ExecuteAsync(ClientTransaction transaction)
    {
        if (transaction.Items is [ClientItem.Launch launch, ..])
        {
            var package = await thread.LoadAsync(launch.Application);
            await (_records[transaction.Token] = new(transaction.Token, package, launch)).CreateAsync();
        }
        if (Find(transaction.Token) is not { } record)
            return;
        var wasResumed = record.State == Resumed;
        var items = transaction.Items;
        if (!record.LocalResults.IsEmpty && (transaction.Target ?? record.State) == Resumed && !record.Activity.IsFinishing)
            (items, record.LocalResults) = (record.LocalResults.AddRange(items), []);
        foreach (var item in items)
            await ExecuteAsync(record, item);
        if (transaction.Target is { } target)
            await ReachAsync(record, target);
        else if (wasResumed)
            await record.MoveToAsync(Resumed, "LIFECYCLER_RESUME_ACTIVITY");
    }

    /// <summary>A result that the system knows nothing of. Like any other, it waits until the activity is in front.</summary>
    public void ScheduleResult(ActivityClientRecord record, ActivityResult result) =>
        thread.Post(MainMessage.ExecuteTransaction, result, () =>
        {
            record.LocalResults = record.LocalResults.Add(new ClientItem.Result(result));
            return record.State == Resumed ? ExecuteAsync(new ClientTransaction(record.Token, [])) : Task.CompletedTask;
        });

    public void ScheduleRecreate(ActivityClientRecord record)
    {
        if (record.RecreateIsScheduled)
            return;
        record.RecreateIsScheduled = true;
        thread.Post(MainMessage.RelaunchActivity, record.Component, async () =>
        {
            record.RecreateIsScheduled = false;
            var state = record.State;
            if (state == Destroyed || record.Activity.IsFinishing)
                return;
            await record.RelaunchAsync(record.Configuration);
            // The replacement always runs up to resumed before it goes back to where the first one was.
            if (state != Started)
                await record.MoveToAsync(Resumed, OnTheWay);
            await record.MoveToAsync(state, OnTheWay);
        });
    }

    private static async Task ExecuteAsync(ActivityClientRecord record, ClientItem item)
    {
        switch (item)
        {
            case ClientItem.Relaunch(var configuration):
                await record.RelaunchAsync(configuration);
                break;
            case ClientItem.ConfigurationChange(var configuration):
                record.Configuration = configuration;
                await record.Activity.OnConfigurationChangedAsync(configuration);
                break;
            case ClientItem.NewIntent(var intent) news when news.WhileAsleep || await MoveNextToResumedAsync(record):
                await record.Activity.OnNewIntentAsync(intent);
                break;
            case ClientItem.Result(var result) when await MoveNextToResumedAsync(record):
                await record.Activity.OnActivityResultAsync(result);
                record.Event("activity_result", "ACTIVITY_RESULT");
                break;
            case ClientItem.Finishing:
                record.Activity.IsFinishing = true;
                break;
            case ClientItem.TopResumed(var isTop):
                await record.SetTopResumedAsync(isTop);
                break;
            case ClientItem.UserLeaving when record.State == Resumed:
                await record.Activity.OnUserLeaveHintAsync();
                break;
        }
    }

    /// <summary>Intents and results arrive just short of resumed, so that onResume always follows them.</summary>
    private static async Task<bool> MoveNextToResumedAsync(ActivityClientRecord record)
    {
        await record.MoveToAsync(record.State is Resumed or Paused ? Paused : Started, OnTheWay);
        return record.State is Started or Paused;
    }

    private async Task ReachAsync(ActivityClientRecord record, LifecycleState target)
    {
        var manager = thread.ActivityTaskManager;
        record.Activity.IsFinishing |= target == Destroyed;
        await record.MoveToAsync(target, target switch
        {
            Resumed => "RESUME_ACTIVITY",
            Stopped => "STOP_ACTIVITY_ITEM",
            Destroyed => "LIFECYCLER_STOP_ACTIVITY",
            _ => "LIFECYCLER_RESUME_ACTIVITY",
        });
        switch (target)
        {
            case Resumed:
                thread.Looper.Queue.AddIdleHandler(() =>
                {
                    manager.ActivityIdle(record.Token);
                    return false;
                });
                break;
            case Paused:
                manager.ActivityPaused(record.Token);
                break;
            case Stopped:
                await ReportStoppedAsync(record);
                break;
            case Destroyed:
                _records.Remove(record.Token);
                manager.ActivityDestroyed(record.Token);
                break;
        }
    }

    private async Task ReportStoppedAsync(ActivityClientRecord record)
    {
        try
        {
            await thread.ActivityTaskManager.ActivityStoppedAsync(record.Token, record.SavedState);
        }
        catch (TransactionTooLargeException exception) when (record.Activity.Package.Info.TargetSdk < CrashesOnLargeStateFromSdk)
        {
            new ProcessLog(thread.Process).Write(
                LogBuffer.Main, LogPriority.Error, "ActivityThread",
                $"The saved state was too large and is ignored: {exception.Message}");
        }
    }
}
