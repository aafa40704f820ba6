using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Processes;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Actors.SystemServices.Firewall;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The activity manager's broadcasts. This part takes the calls and the other services' news.</summary>
internal sealed partial class BroadcastService : ComponentManager, IBroadcastManager, IBroadcastManagerInternal, IDumpable
{
    /// <summary>Android no longer knows who sent a sticky broadcast when it replays one.</summary>
    private static readonly Requester Unknown = new(new CallingIdentity(-1, -1), null);

    private readonly BackgroundPolicy _policy = new();
    private readonly ReceiverRegistry _registry;
    private readonly StickyBroadcasts _stickies;
    private readonly BroadcastCourier _courier;
    private readonly ImmutableArray<BroadcastQueue> _queues;
    private bool _systemReady;

    public BroadcastService(SystemContext system) : base(system, "broadcasts")
    {
        var settings = Kernel.Settings.GetConfig("broadcasts");
        _registry = new ReceiverRegistry(settings.GetInt("max-receivers"));
        _stickies = new StickyBroadcasts(settings.GetInt("max-sticky"));
        _courier = new BroadcastCourier(Hosts, _registry, _policy);
        _queues = [Queue("foreground"), Queue("background"), Queue("offload")];
        (_maxWaiting, _hasOffloadQueue) = (settings.GetInt("max-waiting"), settings.GetBoolean("offload-queue"));
        _allowList = [.. settings.GetStringList("allow-implicit")];

        BroadcastQueue Queue(string name) =>
            new(name, settings.GetTimeSpan($"{name}-timeout"), settings.GetInt("fair-share"), Hosts, _courier, Reclaim);
    }

    public override Task OnStartAsync() => PublishAsync<IBroadcastManager>();

    public override Task OnBootPhaseAsync(BootPhase phase)
    {
        _systemReady = phase >= BootPhase.ActivityManagerReady;
        return Task.CompletedTask;
    }

    public async Task BroadcastIntentAsync(BroadcastRequest request, string package, int? resultTo)
    {
        EnforceNotIsolated("broadcastIntent");
        var process = resultTo is null ? null : await CallingProcessAsync();
        Send(request with { User = CallingUser }, CallerAs(package), process is null
            ? null
            : (intent, result) => SendResult(process, resultTo!.Value, new(intent, result)));
    }

    public Task<BroadcastResult> BroadcastAndWaitAsync(BroadcastRequest request)
    {
        EnforceShellOrSystem("waiting for a broadcast", "DUMP");
        var user = Binder.RequestedUser == UserIds.All ? UserIds.All : CallingUser;
        return SendAsync(request with { Ordered = true, User = user }, CallerAs(null));
    }

    public Task<BroadcastResult> BroadcastAsAsync(BroadcastRequest request, Requester sender)
    {
        EnforceSystem("broadcasting in another's name");
        return SendAsync(request, sender);
    }

    public async Task<Intent?> RegisterReceiverAsync(int? receiver, string package, IntentFilter filter, string? permission)
    {
        EnforceNotIsolated("registerReceiver");
        var process = await CallingProcessAsync();
        var stickies = _stickies.Matching(filter, CallingUser);
        if (receiver is not { } id)
            return stickies.FirstOrDefault();
        var registered = _registry.Add(process, id, CallerAs(package).Package!, filter, permission);
        foreach (var sticky in stickies)
            DeliverAtOnce(
                new BroadcastRecord(++_lastId, new BroadcastRequest(sticky), Unknown, [registered]), initialSticky: true);
        return stickies.FirstOrDefault();
    }

    public Task UnregisterReceiverAsync(int receiver)
    {
        if (Hosts.Find(Binder.Caller) is { } process)
        {
            _registry.Remove(process, receiver);
            foreach (var queue in _queues)
                queue.OnUnregistered(process, receiver);
        }
        return Task.CompletedTask;
    }

    public Task RemoveStickyAsync(Intent intent)
    {
        if (SendRules.StickyRefusal(PackagesOf(Binder.CallingUid), CallerAs(null), "unbroadcastIntent()") is { } refusal)
            throw new SecurityException(refusal.LogLine);
        _stickies.Remove(intent, Binder.RequestedUser == UserIds.All ? UserIds.All : CallingUser);
        return Task.CompletedTask;
    }

    public void FinishReceiver(long token, BroadcastResult result, bool abort)
    {
        foreach (var queue in _queues)
            queue.OnFinished(token, Binder.CallingUid, result, abort);
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments.Length > 1
        ? throw new ArgumentException("broadcasts takes at most a PACKAGE")
        : Task.FromResult(new Blob<string>(BroadcastDump.Of(_registry, _queues, _stickies, arguments.FirstOrDefault())));

    protected override void OnNews(object message)
    {
        _policy.Note(message);
        switch (message)
        {
            case IProcessEvent news:
                if (news is ProcessDied(var process, _))
                    _registry.Remove(process, null);
                foreach (var queue in _queues)
                    queue.OnProcessEvent(news);
                break;
            case PackagesChanged changed when SystemBroadcasts.Of(changed) is [_, ..] intents:
                Detach(AnnounceAfterKillsAsync(intents, changed.User));
                break;
            case PackageDataCleared cleared when PackagesOf(cleared.Uid).Find(cleared.Package) is { } package:
                Detach(AnnounceAfterKillsAsync(
                    [SystemBroadcasts.About(package, SystemBroadcasts.PackageDataCleared)], Uids.User(package.Uid)));
                break;
            case ConfigurationChanged changed:
                Announce(SystemBroadcasts.Of(changed), UserIds.All);
                break;
            case FirewallRules rules:
                _courier.Firewall = rules;
                break;
            case UserRemoved(var user):
                _stickies.RemoveUser(user);
                break;
        }
    }

    /// <summary>
    /// The activity manager stops a package that was replaced. The news is for its new processes, not for the old.
    /// </summary>
    private async Task AnnounceAfterKillsAsync(Intent[] intents, int user)
    {
        await CatchUpAsync();
        Announce(intents, user);
    }

    private void Announce(IEnumerable<Intent> intents, int user)
    {
        foreach (var intent in intents)
            Send(new BroadcastRequest(intent) { User = user }, new Requester(Process.AsCaller, null), null);
    }

    private void SendResult(AppProcess process, int receiver, BroadcastDelivery delivery)
    {
        try
        {
            if (Hosts.Find(process.Key) == process)
                Hosts.ThreadOf<IReceiverThread>(process).ScheduleRegisteredReceiver(receiver, delivery);
        }
        catch (TransactionTooLargeException tooLarge)
        {
            Log.Warn(BroadcastCourier.Tag, $"Failure sending broadcast result of {delivery.Intent}: {tooLarge.Message}");
        }
    }

    private void Reclaim(ProcessKey key) =>
        Hosts.Claim(key, [.. _queues.Select(queue => queue.ClaimFor(key)).OfType<ProcessClaim>()]);
}
