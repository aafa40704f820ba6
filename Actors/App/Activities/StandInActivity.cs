using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App.Activities;

/// <summary>
/// Runs in place of an APK's activity. It logs each callback under the tag StandIn, does what <c>app set</c> has told it, and
/// has one text field, which it saves and restores as an EditText would.
/// </summary>
internal sealed class StandInActivity : Activity
{
    private const string TextKey = "text";

    private string _text = "";

    protected internal override Task OnCreateAsync(Bundle? savedState)
    {
        _text = savedState?.Get<string>(TextKey) ?? "";
        return StepAsync("create", $"onCreate savedState={savedState?.ToString() ?? "null"}", StandInKeys.Delay);
    }

    protected internal override Task OnRestartAsync() => Note("onRestart");

    protected internal override Task OnStartAsync() => StepAsync("start", "onStart");

    protected internal override Task OnRestoreInstanceStateAsync(Bundle savedState) => Note("onRestoreInstanceState");

    protected internal override Task OnPostCreateAsync(Bundle? savedState) => Note("onPostCreate");

    protected internal override Task OnResumeAsync() => StepAsync("resume", "onResume");

    protected internal override Task OnTopResumedActivityChangedAsync(bool isTop) =>
        Note($"onTopResumedActivityChanged {(isTop ? "true" : "false")}");

    protected internal override Task OnUserLeaveHintAsync() => Note("onUserLeaveHint");

    protected internal override Task OnPauseAsync() => StepAsync("pause", "onPause", StandInKeys.DelayPause);

    protected internal override async Task<Bundle> OnSaveInstanceStateAsync()
    {
        await Note("onSaveInstanceState");
        return _text.Length == 0 ? Bundle.Empty : Bundle.Empty.With(TextKey, _text);
    }

    protected internal override Task OnStopAsync() => StepAsync("stop", "onStop", StandInKeys.DelayStop);

    protected internal override Task OnDestroyAsync() => StepAsync("destroy", "onDestroy", StandInKeys.DelayDestroy);

    protected internal override Task OnNewIntentAsync(Intent intent) => Note($"onNewIntent {intent}");

    protected internal override Task OnActivityResultAsync(ActivityResult result) =>
        Note($"onActivityResult requestCode={result.RequestCode} resultCode={result.ResultCode}");

    protected internal override Task OnConfigurationChangedAsync(Configuration configuration) =>
        Note($"onConfigurationChanged {configuration}");

    protected internal override Task OnTrimMemoryAsync(TrimMemoryLevel level) => Note(ActivityThread.TrimMemoryText(level));

    protected override Task OnTextInputAsync(string text)
    {
        _text += text;
        return Task.CompletedTask;
    }

    protected internal override Task<string> OnDrawAsync()
    {
        string?[] lines =
        [
            $"{ComponentName} (stand-in)",
            $"intent: {Intent}",
            Intent.Data is null ? null : $"data: {Intent.Data}",
            Intent.Extras.Count == 0 ? null : $"extras: {Intent.Extras}",
            $"text: {_text}",
        ];
        return Task.FromResult(string.Join('\n', lines.OfType<string>()));
    }

    private async Task StepAsync(string step, string callback, string? delayKey = null)
    {
        await Note(callback);
        if (delayKey is not null)
            await Package.StandInDelayAsync(Record.ClassName, delayKey);
        if (Package.StandInValue(Record.ClassName, StandInKeys.ThrowIn) == step)
            throw new InvalidOperationException($"Thrown by 'app set {ComponentName} {StandInKeys.ThrowIn} {step}'");
        if (Package.StandInValue(Record.ClassName, StandInKeys.FinishIn) == step)
            await FinishAsync();
    }

    private Task Note(string callback)
    {
        Log.Debug("StandIn", $"{ComponentName} {callback}");
        return Task.CompletedTask;
    }
}
