using System.Globalization;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App.Broadcasts;

/// <summary>
/// Runs in place of an APK's receiver, or for <c>app register-receiver</c>. It logs each broadcast under the tag StandIn.
/// </summary>
/// <param name="name">The receiver, or the activity that registered it.</param>
/// <param name="told">What it has been told under a key of <see cref="StandInKeys"/>.</param>
internal sealed class StandInReceiver(ComponentName name, Func<string, string?> told) : BroadcastReceiver
{
    private IntentFilter? Filter { get; init; }

    private bool IsForResult { get; init; }

    /// <summary>Does what the shell's <c>app</c> command asks.</summary>
    public static async Task PerformAsync(Activity activity, BroadcastCommand command)
    {
        var receivers = activity.Package.Thread.Receivers;
        switch (command)
        {
            case BroadcastCommand.Send(var intent, var permission, var ordered, var sticky):
                var request = new BroadcastRequest(intent, permission) { Ordered = ordered, Sticky = sticky };
                var last = ordered ? new StandInReceiver(activity.ComponentName, _ => null) { IsForResult = true } : null;
                await receivers.SendAsync(activity, request with { Initial = new(ActivityResult.Ok) }, last);
                break;
            case BroadcastCommand.Register(var filter, var permission, var behaviour):
                var standIn = new StandInReceiver(activity.ComponentName, behaviour.GetValueOrDefault) { Filter = filter };
                await activity.RegisterReceiverAsync(standIn, filter, permission);
                break;
            case BroadcastCommand.Unregister(var intent):
                var matching = receivers.RegisteredBy(activity).OfType<StandInReceiver>()
                    .Where(receiver => intent is null || FilterMatcher.Match(receiver.Filter!, intent).IsMatch).ToArray();
                if (matching.Length == 0)
                    throw new InvalidOperationException(
                        $"Receiver not registered: {activity.ComponentName} has none{(intent is null ? "" : $" for {intent}")}");
                foreach (var receiver in matching)
                    await activity.UnregisterReceiverAsync(receiver);
                break;
        }
    }

    protected internal override async Task OnReceiveAsync(Context context, Intent intent)
    {
        string?[] words =
        [
            $"{name} {(IsForResult ? "onResult" : "onReceive")} {intent}",
            intent.Extras.Count == 0 ? null : intent.Extras.ToString(),
            IsOrderedBroadcast || IsForResult ? Result.ToString() : null,
            IsInitialStickyBroadcast ? "(initial sticky)" : null,
        ];
        Log.Debug("StandIn", string.Join(' ', words.OfType<string>()));
        if (Duration(StandInKeys.Delay) is { Ticks: > 0 } delay)
            await SystemClock.SleepAsync(delay);
        if (told(StandInKeys.ThrowIn) == "receive")
            throw new InvalidOperationException($"Thrown by 'app set {name} {StandInKeys.ThrowIn} receive'");
        if (told(StandInKeys.Result) is { } code)
            Result = Result with { Code = int.Parse(code, CultureInfo.InvariantCulture) };
        if (told(StandInKeys.ResultData) is { } data)
            Result = Result with { Data = data };
        if (told(StandInKeys.Abort) == "true")
            AbortBroadcast();
        if (Duration(StandInKeys.GoAsync) is { Ticks: > 0 } later)
            new Handler(context.MainLooper).Post(GoAsync().Finish, later);
    }

    private TimeSpan? Duration(string key) => told(key) is { } text ? Durations.Parse(text) : null;
}
