using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Services;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Alarms;

/// <summary>Sends pending intents at their times. It has one timer, and none while no alarm can ring.</summary>
internal sealed class AlarmManagerService(SystemContext system) : AppFacingService(system), IAlarmManager
{
    private const string Tag = "AlarmManager";
    private const int InexactFromSdk = 19;
    private static readonly TimeSpan Farthest = TimeSpan.FromDays(365_000);

    private readonly AlarmQueue _queue = new();
    [History]
    private readonly Dictionary<int, TimeSpan> _lastWhileIdle = [];
    private readonly Dictionary<(int Uid, string Package), int> _delivered = [];
    private IDisposable? _timer;
    private TimeSpan? _nextAlarmClock;

    public static ServiceRow Row => ServiceTable.Row("alarm", BootStage.Other, system => new AlarmManagerService(system),
        typeof(PackagesChanged), typeof(PackageStopped), typeof(DeviceIdleChanged), typeof(PowerWhitelistChanged));

    public override Task OnStartAsync() => PublishAsync<IAlarmManager>();

    public Task SetAsync(string package, AlarmRequest request, PendingIntent operation)
    {
        var (uid, now) = (UidOfCaller(package), Clock.Uptime);
        if (_queue.CountOf(uid) >= Kernel.Settings.GetInt("alarms.max-per-uid"))
        {
            throw new InvalidOperationException($"Maximum limit of concurrent alarms {_queue.CountOf(uid)} reached for uid: "
                + $"{Uids.Format(uid)}, callingPackage: {package}");
        }
        var delay = Clamp(request.Delay, Uids.IsApp(uid) ? Setting("min-futurity") : TimeSpan.Zero, Farthest);
        var alarm = new Alarm(operation, uid, request.Kind, now, IntervalOf(request))
        {
            IsExact = request.Kind is AlarmKind.Exact or AlarmKind.ExactAllowWhileIdle or AlarmKind.AlarmClock
                || (request.Kind != AlarmKind.AllowWhileIdle && Packages.Find(package)?.Info.TargetSdk < InexactFromSdk),
            IsUnrestricted = !Uids.IsApp(uid) || Policy.IsWhitelisted(uid),
        };
        _queue.Add(alarm.At(now + delay, now));
        Reschedule();
        return Task.CompletedTask;
    }

    public Task RemoveAsync(PendingIntent operation)
    {
        _queue.Remove(operation);
        Reschedule();
        return Task.CompletedTask;
    }

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case PackageStopped(var package, var uid, StaysStopped: true):
                _queue.RemoveAllOf(uid, package);
                _delivered.Remove((uid, package));
                Reschedule();
                break;
            case PackagesChanged { Before.Uid: var uid, After: null } changed when changed.Index.ForUid(uid).IsEmpty:
                _lastWhileIdle.Remove(uid);
                break;
            case DeviceIdleChanged(var idle):
                _queue.SetIdle(idle);
                Reschedule();
                break;
        }
    }

    protected override IEnumerable<string> Dump()
    {
        var (now, alarms) = (Clock.Uptime, _queue.All.ToLookup(_queue.IsDeferred));
        return
        [
            "Current Alarm Manager state:",
            $"  nowELAPSED={(long)now.TotalMilliseconds}",
            $"  Next wake-up: {FromNow(_queue.NextDue)}",
            $"  Next alarm clock: {FromNow(_nextAlarmClock)}",
            $"  Pending alarms: {alarms[false].Count()}", .. alarms[false].SelectMany(Lines),
            .. Policy.IsDeviceIdle ? [$"  Pending while idle: {alarms[true].Count()}"] : Array.Empty<string>(),
            .. alarms[true].SelectMany(Lines),
            "  Alarm Stats:",
            .. _delivered.OrderBy(entry => entry.Key.Uid)
                .Select(entry => $"    {Uids.Format(entry.Key.Uid)}:{entry.Key.Package} {entry.Value} alarms"),
        ];

        string FromNow(TimeSpan? time) => time is { } at ? ServiceDump.Duration(at - now) : "none";

        string[] Lines(Alarm alarm, int index) =>
        [
            $"    #{index}: Alarm{{{RecordHash.Of(alarm.Number + (1 << 26)):x} {alarm.Kind} {alarm.Operation.CreatorPackage}}}",
            $"      when={FromNow(alarm.When)} window={ServiceDump.Duration(alarm.Window)} "
                + $"repeatInterval={(long)alarm.Interval.TotalMilliseconds} operation={alarm.Operation}",
        ];
    }

    private static TimeSpan Clamp(TimeSpan value, TimeSpan least, TimeSpan most) =>
        new(Math.Clamp(value.Ticks, least.Ticks, most.Ticks));

    private TimeSpan Setting(string name) => Kernel.Settings.GetTimeSpan($"alarms.{name}");

    private TimeSpan IntervalOf(AlarmRequest request)
    {
        if (request.Interval <= TimeSpan.Zero)
            return TimeSpan.Zero;
        var interval = Clamp(request.Interval, Setting("min-interval"), Setting("max-interval"));
        var asked = (long)request.Interval.TotalMilliseconds;
        if (interval > request.Interval)
            Log.Warn(Tag, $"Suspiciously short interval {asked} millis; expanding to {(long)interval.TotalSeconds} seconds");
        else if (interval < request.Interval)
            Log.Warn(Tag, $"Suspiciously long interval {asked} millis; clamping");
        return interval;
    }

    private void Reschedule()
    {
        _timer?.Dispose();
        _timer = _queue.NextDue is { } due ? After(due - Clock.Uptime, Ring) : null;
        if (_nextAlarmClock == _queue.NextAlarmClock?.When)
            return;
        Services.Publish(new NextAlarmClockChanged(_nextAlarmClock = _queue.NextAlarmClock?.When));
        Detach(BroadcastAsync(new("android.app.action.NEXT_ALARM_CLOCK_CHANGED")
        {
            Flags = IntentFlags.ReceiverReplacePending | IntentFlags.ReceiverIncludeBackground,
        }));
    }

    private void Ring()
    {
        var now = Clock.Uptime;
        foreach (var alarm in _queue.TakeDue(now))
        {
            if (alarm.IsThrottled)
            {
                var pause = Setting(Policy.IsDeviceIdle ? "while-idle.long-time" : "while-idle.short-time");
                if (_lastWhileIdle.TryGetValue(alarm.Operation.CreatorUid, out var last) && now < last + pause)
                {
                    _queue.Add(alarm.At(last + pause, now));
                    continue;
                }
                _lastWhileIdle[alarm.Operation.CreatorUid] = now;
            }
            // Repeats that were missed ring once, and are counted.
            var count = 1 + (alarm.Interval > TimeSpan.Zero ? (int)((now - alarm.When) / alarm.Interval) : 0);
            var next = alarm.Interval > TimeSpan.Zero ? _queue.Add(alarm.At(alarm.When + (alarm.Interval * count), now)) : null;
            Detach(DeliverAsync(alarm, count, next));
        }
        Reschedule();
    }

    private async Task DeliverAsync(Alarm alarm, int count, Alarm? next)
    {
        var fillIn = new Intent { Flags = IntentFlags.FromBackground }.WithExtra("android.intent.extra.ALARM_COUNT", count);
        var owner = (alarm.Operation.CreatorUid, alarm.Operation.CreatorPackage);
        if (await SendAsync(alarm.Operation, fillIn, alarm.IsThrottled ? Setting("while-idle.whitelist-duration") : default))
        {
            _delivered[owner] = _delivered.GetValueOrDefault(owner) + 1;
            Services.Publish(new AlarmRang(owner.CreatorUid));
        }
        else if (next is not null && _queue.Holds(next))
        {
            await RemoveAsync(alarm.Operation);
        }
    }
}
