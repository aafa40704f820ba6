using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.PendingIntents;

/// <summary>Keeps the pending intents, and sends them in their creators' names.</summary>
internal sealed class PendingIntentService(SystemContext system)
    : ComponentManager(system, "intents"), IPendingIntentManager, IDumpable
{
    private const string Tag = ActivityManagerService.Tag;

    private readonly Dictionary<int, Record> _byId = [];

    /// <summary>The least recently requested first.</summary>
    private readonly Dictionary<(string Package, int Uid), List<Record>> _byCreator = [];
    private long _last;

    public override Task OnStartAsync() => PublishAsync<IPendingIntentManager>();

    public Task<PendingIntent?> GetIntentSenderAsync(PendingIntentRequest request, string package)
    {
        EnforceNotIsolated("getIntentSender");
        var creator = (package, CallerAs(package).Uid);
        var (flags, own) = (request.Flags, _byCreator.GetValueOrDefault(creator) ?? []);
        var existing = own.Find(record => PendingIntentRules.IsSame(record.Request, request));
        if (existing is not null)
        {
            Cancel(existing);
            if (!flags.HasFlag(PendingIntentFlags.CancelCurrent))
            {
                var extras = (flags.HasFlag(PendingIntentFlags.UpdateCurrent) ? request : existing.Request).Intent.Extras;
                var intent = existing.Request.Intent with { Extras = extras };
                return Keep(existing with { Request = existing.Request with { Intent = intent } });
            }
        }
        if (flags.HasFlag(PendingIntentFlags.NoCreate))
            return Task.FromResult(existing?.Token);
        // Android frees a record with its last holder. Holders are not tracked here, so the oldest makes room.
        if (own.Count >= Kernel.Settings.GetInt("pending-intents.max-per-package"))
        {
            Log.Warn(Tag, $"Too many PendingIntent created for uid {creator.Uid}; cancelling {own[0]}");
            Cancel(own[0]);
        }
        return Keep(new Record(new PendingIntent(RecordHash.Of(++_last + (1 << 25)), package, creator.Uid), request));
    }

    public async Task<bool> SendAsync(int id, Intent? fillIn, bool byUser)
    {
        if (!_byId.TryGetValue(id, out var record))
            return false;
        if (record.Request.Flags.HasFlag(PendingIntentFlags.OneShot))
            Cancel(record);
        try
        {
            return await DeliverAsync(
                record, PendingIntentRules.FillIn(record.Request, fillIn), byUser && !Uids.IsApp(Binder.CallingUid));
        }
        catch (Exception refusal) when (refusal is SecurityException or InvalidOperationException or ArgumentException)
        {
            // What the creator may not do is no fault of the sender's, who is not told.
            Log.Warn(Tag, $"Unable to send {record.Type} intent: {refusal.Message}");
            return true;
        }
    }

    public Task CancelAsync(int id)
    {
        if (!_byId.TryGetValue(id, out var record))
            return Task.CompletedTask;
        if (Uids.AppId(record.Token.CreatorUid) != Uids.AppId(Binder.CallingUid))
        {
            throw new SecurityException(
                $"Permission Denial: cancelIntentSender() from pid={Binder.CallingPid}, uid={Binder.CallingUid} "
                + $"is not allowed to cancel package {record.Token.CreatorPackage}");
        }
        Cancel(record);
        return Task.CompletedTask;
    }

    public Task<Blob<string>> DumpAsync(string[] arguments)
    {
        var lines = _byCreator.OrderBy(entry => entry.Key.Package, StringComparer.Ordinal).SelectMany(entry => entry.Value
            .SelectMany((record, i) => new[]
            {
                $"  #{i}: {record}",
                $"    uid={entry.Key.Uid} packageName={entry.Key.Package} type={record.Type} "
                    + $"flags=0x{(int)PendingIntentRules.Lasting(record.Request.Flags):x}",
                $"    requestCode={record.Request.RequestCode} requestResolvedType={record.Request.ResolvedType ?? "null"}",
                $"    requestIntent={IntentText.Fields(record.Request.Intent)}",
            }).Prepend($"* {entry.Key.Package}: {entry.Value.Count} items"));
        return Task.FromResult(new Blob<string>("ACTIVITY MANAGER PENDING INTENTS (dumpsys activity intents)\n"
            + string.Concat(lines.DefaultIfEmpty("(nothing)").Select(line => $"  {line}\n"))));
    }

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case PackagesChanged { Before: { } removed, After: null }:
                CancelAllOf(removed.Name, removed.Uid);
                break;
            case PackageForceStopped { StaysStopped: true } stop
                when Kernel.Settings.GetBoolean("pending-intents.cancel-on-force-stop"):
                CancelAllOf(stop.Package, stop.Uid);
                break;
        }
    }

    private async Task<bool> DeliverAsync(Record record, Intent intent, bool byUser)
    {
        var (kind, sender) = (record.Request.Kind, Binder.CallingUid);
        var creator = new Requester(new CallingIdentity(record.Token.CreatorUid, -1), record.Token.CreatorPackage)
        {
            Explain = byUser || !Uids.IsRootOrSystem(sender),
        };
        switch (kind)
        {
            case PendingIntentKind.Activity:
                var start = new StartRequest(intent)
                {
                    ResolvedType = record.Request.ResolvedType,
                    Pending = new PendingStart(creator.Identity, sender, byUser),
                };
                return await ProxyOf<IActivityTaskManager>(Services.ActivityTaskManager).StartActivityAsync(start) >= 0;
            case PendingIntentKind.Broadcast:
                await ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts)
                    .BroadcastAsAsync(new BroadcastRequest(intent), creator);
                return true;
            default:
                await ProxyOf<IActiveServicesInternal>(Services[ServiceTable.Services])
                    .StartServiceAsAsync(intent, creator, kind == PendingIntentKind.ForegroundService);
                return true;
        }
    }

    private Task<PendingIntent?> Keep(Record record)
    {
        if (!_byCreator.TryGetValue(record.Creator, out var own))
            _byCreator[record.Creator] = own = [];
        own.Add(_byId[record.Token.Id] = record);
        return Task.FromResult<PendingIntent?>(record.Token);
    }

    private void Cancel(Record record)
    {
        _byId.Remove(record.Token.Id);
        if (_byCreator[record.Creator].RemoveAll(own => own.Token == record.Token) > 0 && _byCreator[record.Creator].Count == 0)
            _byCreator.Remove(record.Creator);
    }

    private void CancelAllOf(string package, int uid)
    {
        if (_byCreator.Remove((package, uid), out var own))
            own.ForEach(record => _byId.Remove(record.Token.Id));
    }

    private sealed record Record(PendingIntent Token, PendingIntentRequest Request)
    {
        public (string, int) Creator => (Token.CreatorPackage, Token.CreatorUid);

        public string Type => Request.Kind == PendingIntentKind.Broadcast ? "broadcastIntent" : $"start{Request.Kind}";

        public override string ToString() => $"PendingIntentRecord{{{Token.Id:x} {Token.CreatorPackage} {Type}}}";
    }
}
