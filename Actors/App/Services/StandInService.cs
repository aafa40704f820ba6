using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.App.Services;

/// <summary>
/// Runs in place of an APK's service. It logs each callback under the tag StandIn, and does what <c>app set</c> has told it.
/// </summary>
internal sealed class StandInService : Service
{
    /// <summary>Apart from the ids that <c>app notify</c> is likely to be given.</summary>
    private const int ForegroundId = 1000;

    private Notification Notice => new(ComponentName.SimpleName, "Running in the foreground");

    protected internal override Task OnCreateAsync() => StepAsync("create", "onCreate", StandInKeys.DelayCreate);

    protected internal override async Task<StartMode> OnStartCommandAsync(Intent? intent, StartFlags flags, int startId)
    {
        var extras = intent?.Extras is { Count: > 0 } values ? $" {values}" : "";
        await StepAsync(
            "start", $"onStartCommand intent={intent?.ToString() ?? "null"}{extras} flags={(int)flags} startId={startId}",
            StandInKeys.Delay);
        if (Told(StandInKeys.Foreground) is { } foreground)
            await (foreground == "true" ? StartForegroundAsync(ForegroundId, Notice) : StopForegroundAsync());
        if (Told(StandInKeys.StopSelf) == "true")
            await StopSelfAsync(startId);
        else if (Told(StandInKeys.StopAfter) is { } text && Durations.Parse(text) is { Ticks: > 0 } work)
            new Handler(MainLooper).Post(() => StopSelfAsync(startId), work);
        return Told(StandInKeys.StartMode) switch
        {
            "not-sticky" => StartMode.NotSticky,
            "redeliver" => StartMode.RedeliverIntent,
            "sticky-compatibility" => StartMode.StickyCompatibility,
            _ => StartMode.Sticky,
        };
    }

    protected internal override async Task<BinderHandle?> OnBindAsync(Intent intent)
    {
        await StepAsync("bind", $"onBind {intent}", StandInKeys.Delay);
        return Told(StandInKeys.NullBinding) == "true" ? null : new Messenger(new Inbox(this)).Binder;
    }

    protected internal override async Task<bool> OnUnbindAsync(Intent intent)
    {
        await StepAsync("unbind", $"onUnbind {intent}");
        return Told(StandInKeys.Rebind) == "true";
    }

    protected internal override Task OnRebindAsync(Intent intent) => Note($"onRebind {intent}");

    protected internal override Task OnTaskRemovedAsync(Intent rootIntent) => Note($"onTaskRemoved {rootIntent}");

    protected internal override Task OnTrimMemoryAsync(TrimMemoryLevel level) => Note(ActivityThread.TrimMemoryText(level));

    protected internal override Task OnDestroyAsync() => StepAsync("destroy", "onDestroy", StandInKeys.DelayDestroy);

    private string? Told(string key) => Package.StandInValue(ComponentName.ClassName, key);

    private async Task StepAsync(string step, string callback, string? delayKey = null)
    {
        await Note(callback);
        if (delayKey is not null)
            await Package.StandInDelayAsync(ComponentName.ClassName, delayKey);
        if (Told(StandInKeys.ThrowIn) == step)
            throw new InvalidOperationException($"Thrown by 'app set {ComponentName} {StandInKeys.ThrowIn} {step}'");
    }

    private Task Note(string callback)
    {
        Log.Debug("StandIn", $"{ComponentName} {callback}");
        return Task.CompletedTask;
    }

    private sealed class Inbox(StandInService service) : Handler(service.MainLooper)
    {
        protected override Task HandleMessageAsync(Message message) => service.Note($"handleMessage what={message.What}");
    }
}
