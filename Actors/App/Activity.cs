using AndroidActors.Actors.App.Activities;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>
/// One screen of an app. Callbacks run on the main looper, which is held until their task ends. There are no views:
/// <see cref="OnDrawAsync"/> gives the screen as text, and input arrives as clicks and typed text.
/// </summary>
public class Activity : Context
{
    private int _resultCode = ActivityResult.Canceled;
    private Intent? _resultData;

    /// <summary>The intent that started it. As on Android, a new intent does not replace it unless the activity does.</summary>
    public Intent Intent { get; set; } = new();

    /// <summary>Its name in the manifest.</summary>
    public ComponentName ComponentName => Record.Component;

    /// <summary>The configuration that it was created for, or has since been told of.</summary>
    public Configuration Configuration => Record.Configuration;

    /// <summary>Whether it is going away for good.</summary>
    public bool IsFinishing { get; internal set; }

    /// <summary>Whether it is being destroyed so that a new instance can take its place.</summary>
    public bool IsChangingConfigurations { get; internal set; }

    internal ActivityClientRecord Record { get; set; } = null!;

    private IActivityTaskManager Manager => Package.Thread.ActivityTaskManager;

    /// <inheritdoc/>
    public override Task StartActivityAsync(Intent intent) => StartActivityForResultAsync(intent, -1);

    /// <summary>Starts an activity whose result comes to <see cref="OnActivityResultAsync"/>.</summary>
    /// <exception cref="ActivityNotFoundException">No activity matches.</exception>
    public Task StartActivityForResultAsync(Intent intent, int requestCode) =>
        ExecStartActivityAsync(new StartRequest(intent, Record.Token, requestCode));

    /// <summary>Sets what the activity that started this one gets when this one finishes.</summary>
    public void SetResult(int resultCode, Intent? data = null) => (_resultCode, _resultData) = (resultCode, data);

    /// <summary>Takes it off the back stack. The callbacks follow once the current one has ended.</summary>
    public async Task FinishAsync()
    {
        await Manager.FinishActivityAsync(Record.Token, _resultCode, _resultData);
        IsFinishing = true;
    }

    /// <summary>Finishes it, and the activities right below it that have the same affinity.</summary>
    /// <exception cref="InvalidOperationException">A result has been set.</exception>
    public async Task FinishAffinityAsync()
    {
        if (_resultCode != ActivityResult.Canceled || _resultData is not null)
            throw new InvalidOperationException("Can not be called to deliver a result");
        await Manager.FinishActivityAffinityAsync(Record.Token);
        IsFinishing = true;
    }

    /// <summary>Puts its task behind all others. False if nothing else is there to show.</summary>
    public Task<bool> MoveTaskToBackAsync() => Manager.MoveTaskToBackAsync(Record.Token);

    /// <summary>Has this instance replaced by a new one, as a configuration change would.</summary>
    public void Recreate() => Package.Thread.Activities.ScheduleRecreate(Record);

    internal Task DispatchInputAsync(InputEvent input) =>
        input.Text is { } text ? OnTextInputAsync(text)
        : input.KeyCode == InputEvent.Back ? OnBackPressedAsync()
        : OnKeyAsync(input.KeyCode);

    /// <summary>The instance is new. <paramref name="savedState"/> is what an earlier instance saved, or null.</summary>
    protected internal virtual Task OnCreateAsync(Bundle? savedState) => Task.CompletedTask;

    /// <summary>It was stopped, and is about to be started again.</summary>
    protected internal virtual Task OnRestartAsync() => Task.CompletedTask;

    /// <summary>It becomes visible.</summary>
    protected internal virtual Task OnStartAsync() => Task.CompletedTask;

    /// <summary>Follows the first start of an instance that has saved state.</summary>
    protected internal virtual Task OnRestoreInstanceStateAsync(Bundle savedState) => Task.CompletedTask;

    /// <summary>Follows the first start of an instance.</summary>
    protected internal virtual Task OnPostCreateAsync(Bundle? savedState) => Task.CompletedTask;

    /// <summary>It comes to the foreground.</summary>
    protected internal virtual Task OnResumeAsync() => Task.CompletedTask;

    /// <summary>It becomes, or ceases to be, the activity that gets input.</summary>
    protected internal virtual Task OnTopResumedActivityChangedAsync(bool isTop) => Task.CompletedTask;

    /// <summary>The coming pause is the user's choice, such as Home.</summary>
    protected internal virtual Task OnUserLeaveHintAsync() => Task.CompletedTask;

    /// <summary>It leaves the foreground. The next activity waits for this, up to the pause timeout.</summary>
    protected internal virtual Task OnPauseAsync() => Task.CompletedTask;

    /// <summary>Returns the state for a later instance, in this process or another. Never called when finishing.</summary>
    protected internal virtual Task<Bundle> OnSaveInstanceStateAsync() => Task.FromResult(Bundle.Empty);

    /// <summary>It is no longer visible.</summary>
    protected internal virtual Task OnStopAsync() => Task.CompletedTask;

    /// <summary>The instance ends. A process that is killed gets no such call.</summary>
    protected internal virtual Task OnDestroyAsync() => Task.CompletedTask;

    /// <summary>A start reached this instance in place of a new one. It is never resumed during this call.</summary>
    protected internal virtual Task OnNewIntentAsync(Intent intent) => Task.CompletedTask;

    /// <summary>An activity that it started for a result has finished.</summary>
    protected internal virtual Task OnActivityResultAsync(ActivityResult result) => Task.CompletedTask;

    /// <summary>The configuration changed in a way that <c>android:configChanges</c> covers.</summary>
    protected internal virtual Task OnConfigurationChangedAsync(Configuration configuration) => Task.CompletedTask;

    /// <summary>The system asks the process to give memory back, or its UI is no longer shown.</summary>
    protected internal virtual Task OnTrimMemoryAsync(TrimMemoryLevel level) => Task.CompletedTask;

    /// <summary>The user pressed Back. By default the activity finishes.</summary>
    protected virtual async Task OnBackPressedAsync()
    {
        if (await Manager.OnBackPressedAsync(Record.Token))
            await FinishAsync();
    }

    /// <summary>The user pressed a key other than Back and Home. The code is Android's.</summary>
    protected virtual Task OnKeyAsync(int keyCode) => Task.CompletedTask;

    /// <summary>The user typed text (<c>input text</c>).</summary>
    protected virtual Task OnTextInputAsync(string text) => Task.CompletedTask;

    /// <summary>The user clicked something by its name (<c>app click</c>). False if the screen has no such thing.</summary>
    protected internal virtual Task<bool> OnClickAsync(string target) => Task.FromResult(false);

    /// <summary>Returns what the screen shows (<c>app screen</c>).</summary>
    protected internal virtual Task<string> OnDrawAsync() => Task.FromResult("");
}
