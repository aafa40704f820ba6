using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.App.Broadcasts;

/// <summary>A process's receivers: those that it has registered, and the running of any of them. Safe on any thread.</summary>
internal sealed class ReceiverClient(ActivityThread main)
{
    private ImmutableDictionary<int, Dispatcher> _dispatchers = [];
    private int _lastId;

    public IEnumerable<BroadcastReceiver> RegisteredBy(Context context) => Of(context).Select(entry => entry.Value.Receiver);

    public async Task SendAsync(Context context, BroadcastRequest request, BroadcastReceiver? resultReceiver)
    {
        ArgumentNullException.ThrowIfNull(request.Intent, "intent");
        await context.Package.Instrumentation.ExecSendBroadcastAsync(
            context, request.Intent, intent => BroadcastAsync(context, request with { Intent = intent }, resultReceiver));
    }

    private async Task BroadcastAsync(Context context, BroadcastRequest request, BroadcastReceiver? resultReceiver)
    {
        int? id = resultReceiver is null ? null : Add(new Dispatcher(context, resultReceiver, null, IsForResult: true));
        try
        {
            await (await ManagerAsync()).BroadcastIntentAsync(request, context.PackageName, id);
        }
        catch when (id is not null)
        {
            Remove(id.Value);
            throw;
        }
    }

    public async Task<Intent?> RegisterAsync(
        Context context, BroadcastReceiver? receiver, IntentFilter filter, string? permission, Handler? scheduler)
    {
        Check(filter);
        var known = receiver is null ? null : IdOf(context, receiver);
        int? id = receiver is null ? null : known ?? Add(new Dispatcher(context, receiver, scheduler, IsForResult: false));
        try
        {
            return await (await ManagerAsync()).RegisterReceiverAsync(id, context.PackageName, filter, permission);
        }
        catch when (id is not null && known is null)
        {
            Remove(id.Value);
            throw;
        }
    }

    public async Task UnregisterAsync(Context context, BroadcastReceiver receiver)
    {
        var id = IdOf(context, receiver) ?? throw new ArgumentException($"Receiver not registered: {receiver}");
        Remove(id);
        await (await ManagerAsync()).UnregisterReceiverAsync(id);
    }

    public async Task ReleaseAsync(Context context, string kind)
    {
        foreach (var receiver in RegisteredBy(context))
        {
            if (receiver is not StandInReceiver)
            {
                Log.Error("ActivityThread", $"{kind} {context.GetType().FullName} has leaked IntentReceiver {receiver} "
                    + "that was originally registered here. Are you missing a call to unregisterReceiver()?");
            }
            await UnregisterAsync(context, receiver);
        }
    }

    public void Schedule(ApplicationInfo application, ComponentName name, BroadcastDelivery delivery) =>
        main.Post(MainMessage.Receiver, delivery, async () =>
        {
            var package = await main.LoadAsync(application);
            var receiver = package.Instantiate<BroadcastReceiver>(
                name.ClassName, () => new StandInReceiver(name, key => package.StandInValue(name.ClassName, key)),
                (_, create) => package.Instrumentation.NewReceiver(name, delivery.Intent, create));
            var context = new ReceiverRestrictedContext();
            context.Attach(package);
            await RunAsync(receiver, context, delivery);
        });

    public void Schedule(int id, BroadcastDelivery delivery)
    {
        // The system does not wait for one that has been unregistered.
        if (_dispatchers.GetValueOrDefault(id) is not { } dispatcher)
            return;
        if (Uids.IsApp(delivery.Origin)
            && !main.Process.Limits.Admit(dispatcher.Scheduler?.Looper ?? main.Looper, delivery.Origin, "broadcasts"))
            return;
        if (dispatcher.Scheduler is null)
            main.Post(MainMessage.Receiver, delivery, ReceiveAsync);
        else if (!dispatcher.Scheduler.Post(ReceiveAsync))
            main.Post(MainMessage.Receiver, delivery, () => RunAsync(null, dispatcher.Context, delivery));

        Task ReceiveAsync() => (dispatcher.IsForResult ? Remove(id) : _dispatchers.ContainsKey(id))
            ? RunAsync(dispatcher.Receiver, dispatcher.Context, delivery)
            : Task.CompletedTask;
    }

    /// <summary>A list that was left at its default would fail in system_server instead.</summary>
    private static void Check(IntentFilter filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        if (!(IsWhole(filter.Actions) && IsWhole(filter.Categories) && IsWhole(filter.Types) && IsWhole(filter.Schemes)
            && IsWhole(filter.Authorities) && IsWhole(filter.Paths) && IsWhole(filter.SchemeSpecificParts)))
            throw new ArgumentException("A list of the filter is uninitialised, or holds null.", nameof(filter));

        static bool IsWhole<T>(ImmutableArray<T> list) => !list.IsDefault && list.All(item => item is not null);
    }

    private async Task RunAsync(BroadcastReceiver? receiver, Context context, BroadcastDelivery delivery)
    {
        var pending = new PendingResult(delivery, await ManagerAsync(), new ProcessLog(main.Process));
        if (receiver is not null)
        {
            receiver.Pending = pending;
            await receiver.OnReceiveAsync(context, delivery.Intent);
            if (receiver.Pending is null)
                return;
            receiver.Pending = null;
            if (context is ReceiverRestrictedContext)
                await context.Package.Preferences.FlushAsync();
        }
        pending.Finish();
    }

    private ValueTask<IBroadcastManager> ManagerAsync() => main.Process.GetServiceAsync<IBroadcastManager>();

    private IEnumerable<KeyValuePair<int, Dispatcher>> Of(Context context) =>
        _dispatchers.Where(entry => entry.Value.Context == context && !entry.Value.IsForResult);

    private int? IdOf(Context context, BroadcastReceiver receiver) =>
        Of(context).Where(entry => ReferenceEquals(entry.Value.Receiver, receiver)).Select(entry => (int?)entry.Key)
            .FirstOrDefault();

    private int Add(Dispatcher dispatcher)
    {
        var id = Interlocked.Increment(ref _lastId);
        ImmutableInterlocked.TryAdd(ref _dispatchers, id, dispatcher);
        return id;
    }

    private bool Remove(int id) => ImmutableInterlocked.TryRemove(ref _dispatchers, id, out _);

    /// <summary>One that is for the result of an ordered broadcast runs once.</summary>
    private sealed record Dispatcher(Context Context, BroadcastReceiver Receiver, Handler? Scheduler, bool IsForResult);
}

/// <summary>A manifest receiver's context. The receiver is gone when it returns, so it may neither register nor bind.</summary>
internal sealed class ReceiverRestrictedContext : Context;
