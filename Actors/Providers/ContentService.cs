using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Providers;

/// <summary>Tells observers of changes to content. Neither observing nor notifying starts a provider.</summary>
internal sealed class ContentService(SystemContext system) : ComponentManager(system, "content"), IContentService, IDumpable
{
    private const string Tag = "ContentService";
    private const int StrictFromSdk = 26;

    private readonly Dictionary<string, List<Observer>> _byAuthority = [];
    private readonly Dictionary<AppProcess, List<Observer>> _byProcess = [];

    public override Task OnStartAsync() => PublishAsync<IContentService>();

    public async Task RegisterContentObserverAsync(int observer, AndroidUri uri, bool notifyForDescendants)
    {
        var process = await CallingProcessAsync();
        if (!await MayAsync(uri, process, "content changes") || Hosts.Find(process.Key) != process)
            return;
        var entry = new Observer(process, observer, uri, notifyForDescendants);
        var own = ListOf(_byProcess, process);
        if (own.Count >= Kernel.Settings.GetInt("providers.max-observers"))
            throw new InvalidOperationException($"Too many content observers: {process.Key.Name} has {own.Count}");
        own.Add(entry);
        ListOf(_byAuthority, entry.Authority).Add(entry);
    }

    public async Task UnregisterContentObserverAsync(int observer) =>
        Remove(await CallingProcessAsync(), entry => entry.Id == observer);

    public async Task NotifyChangeAsync(AndroidUri uri, int? origin)
    {
        var (process, user) = (await CallingProcessAsync(), Binder.TargetUser);
        if (!await MayAsync(uri, process, "notify"))
            return;
        foreach (var entry in _byAuthority.GetValueOrDefault(uri.Authority ?? "") ?? [])
        {
            if ((user == UserIds.All || user == Uids.User(entry.Process.Key.Uid))
                && ProviderRules.Observes(entry.Uri, entry.Descendants, uri) && (entry.Process, entry.Id) != (process, origin))
                Hosts.ThreadOf<IProviderThread>(entry.Process).ScheduleContentChange(entry.Id, uri, process.Key.Uid);
        }
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(new Blob<string>(
            "Observer tree:\n" + string.Concat(_byAuthority.Values.SelectMany(all => all, (_, entry) => $"  {entry}\n"))))
        : throw new ArgumentException("the dump of content takes no arguments");

    protected override void OnNews(object message)
    {
        if (message is ProcessDied died)
            Remove(died.Process, _ => true);
    }

    private static List<Observer> ListOf<TKey>(Dictionary<TKey, List<Observer>> lists, TKey key) where TKey : notnull =>
        lists.TryGetValue(key, out var list) ? list : lists[key] = [];

    /// <summary>
    /// An app from before Android 8 gets no exception: it may use an authority that nobody has, and is ignored if refused.
    /// </summary>
    private async Task<bool> MayAsync(AndroidUri uri, AppProcess process, string what)
    {
        var packages = PackagesOf(process.Key.Uid);
        var provider = ProviderRules.Find(packages, uri.Authority);
        var denial = provider is null
            ? $"Failed to find provider {uri.Authority ?? "null"} for user {Uids.User(process.Key.Uid)}; "
                + "expected to find a valid ContentProvider for this authority"
            : await ProviderAccess.OpenDenialAsync(
                packages, provider, Binder.Caller, process, ProxyOf<IUriGrantsInternal>(Services[ServiceTable.UriGrants]));
        if (denial is not null && packages.Find(process.Package) is not { Info.TargetSdk: < StrictFromSdk })
            throw new SecurityException(denial);
        if (denial is null || provider is null)
            return true;
        Log.Warn(Tag, $"Ignoring {what} for {uri} from {process.Key.Uid}: {denial}");
        return false;
    }

    private void Remove(AppProcess process, Predicate<Observer> match)
    {
        if (!_byProcess.TryGetValue(process, out var own))
            return;
        foreach (var entry in own.FindAll(match))
        {
            if (_byAuthority[entry.Authority].Remove(entry) && _byAuthority[entry.Authority].Count == 0)
                _byAuthority.Remove(entry.Authority);
        }
        own.RemoveAll(match);
        if (own.Count == 0)
            _byProcess.Remove(process);
    }

    private sealed record Observer(AppProcess Process, int Id, AndroidUri Uri, bool Descendants)
    {
        public string Authority => Uri.Authority ?? "";

        public override string ToString() =>
            $"{string.Join('/', Uri.PathSegments.Prepend(Authority))}: pid={Process.Pid} uid={Process.Key.Uid} "
            + $"user={Uids.User(Process.Key.Uid)}";
    }
}
