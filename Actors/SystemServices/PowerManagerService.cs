using System.Security;
using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Puts the device to sleep and wakes it, and keeps each process's wake locks until they or it end.</summary>
internal sealed class PowerManagerService(SystemContext system) : ComponentManager(system, "power"), IPowerManager, IDumpable
{
    private const string Tag = "PowerManagerService";
    private const string Permission = "android.permission.WAKE_LOCK";
    private const IntentFlags VisibleToInstantApps = (IntentFlags)0x200000;

    private readonly Dictionary<AppProcess, List<HeldLock>> _locks = [];
    private long _lastLock;
    private bool _awake = true;

    public override Task OnStartAsync() => PublishAsync<IPowerManager>();

    public Task<bool> IsInteractiveAsync() => Task.FromResult(_awake);

    public async Task PressAsync(int keyCode)
    {
        EnforceShellOrSystem("goToSleep() or wakeUp()", "DEVICE_POWER");
        var isPower = keyCode == InputEvent.Power;
        if (!isPower && _awake == (keyCode == InputEvent.WakeUp))
            return;
        var on = _awake = !_awake;
        var (reason, key) = isPower ? ("POWER_BUTTON", "POWER") : ("WAKE_KEY", "KEY");
        Log.Info(Tag, on
            ? $"Waking up from Asleep (uid={Binder.CallingUid}, reason=WAKE_REASON_{reason}, details=android.policy:{key})..."
            : $"Going to sleep due to {(isPower ? "power" : "sleep")}_button (uid {Binder.CallingUid})...");
        Services.Publish(new ScreenChanged(on));
        await ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager).SetSleepingAsync(!on);
        var intent = new Intent($"android.intent.action.SCREEN_{(on ? "ON" : "OFF")}")
        {
            Flags = IntentFlags.ReceiverRegisteredOnly | IntentFlags.ReceiverForeground | VisibleToInstantApps,
        };
        Detach(ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts)
            .BroadcastAsAsync(new BroadcastRequest(intent) { Ordered = true }, new Requester(Process.AsCaller, null)));
    }

    public async Task<long> AcquireWakeLockAsync(string tag, TimeSpan? timeout)
    {
        if (!PermissionRules.IsGranted(Packages, Binder.CallingUid, Permission))
            throw new SecurityException($"Neither user {Binder.CallingUid} nor current process has {Permission}.");
        var process = await CallingProcessAsync();
        var own = _locks.GetValueOrDefault(process) ?? [];
        if (Kernel.Settings.GetInt("power.max-wake-locks") is var most && own.Count >= most)
            throw new InvalidOperationException(
                $"{process.Key.Name} already has {most} wake locks (android.power.max-wake-locks)");
        var id = ++_lastLock;
        var timer = timeout is { } delay ? After(delay, () => Release(process, held => held.Id == id)) : null;
        (_locks[process] = own).Add(new HeldLock(id, tag, Clock.Uptime, timer));
        Services.Publish(new WakeLockChanged(process.Key.Uid, tag, Held: true));
        return id;
    }

    public Task ReleaseWakeLockAsync(long wakeLock) =>
        Task.FromResult(Release(Hosts.Find(Binder.Caller), held => held.Id == wakeLock));

    public Task<bool> ReleaseWakeLocksAsync(string tag) =>
        Task.FromResult(Release(Hosts.Find(Binder.Caller), held => held.Tag == tag));

    public Task<Blob<string>> DumpAsync(string[] arguments)
    {
        if (arguments is not [])
            throw new ArgumentException("the dump of power takes no arguments");
        string[] locks =
        [
            .. from entry in _locks
               from held in entry.Value
               orderby held.Id
               select $"  {"PARTIAL_WAKE_LOCK",-30} '{held.Tag}' ACQ=-{LaunchTimer.Format(Clock.Uptime - held.Since)} "
                   + $"(uid={entry.Key.Key.Uid} pid={entry.Key.Pid})\n",
        ];
        return Task.FromResult(new Blob<string>($"""
            POWER MANAGER (dumpsys power)

            Power Manager State:
              mWakefulness={(_awake ? "Awake" : "Asleep")}
              mHoldingWakeLockSuspendBlocker={(locks.Length > 0 ? "true" : "false")}
              mHoldingDisplaySuspendBlocker={(_awake ? "true" : "false")}

            Wake Locks: size={locks.Length}
            {string.Concat(locks)}
            Display Power: state={(_awake ? "ON" : "OFF")}

            """));
    }

    protected override void OnNews(object message)
    {
        if (message is ProcessDied died)
            Release(died.Process, _ => true);
    }

    private bool Release(AppProcess? process, Predicate<HeldLock> match)
    {
        if (process is null || !_locks.TryGetValue(process, out var own))
            return false;
        foreach (var held in own.FindAll(match))
        {
            held.Timer?.Dispose();
            Services.Publish(new WakeLockChanged(process.Key.Uid, held.Tag, Held: false));
        }
        var released = own.RemoveAll(match) > 0;
        if (own.Count == 0)
            _locks.Remove(process);
        return released;
    }

    private sealed record HeldLock(long Id, string Tag, TimeSpan Since, IDisposable? Timer);
}
