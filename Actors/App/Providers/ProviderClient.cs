using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App.Providers;

/// <summary>A process's own providers, and its content observers. Safe on any thread.</summary>
internal sealed class ProviderClient(ActivityThread main)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<ContentObserver, int> _ids = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, ContentObserver> _observers = [];
    private readonly List<ProviderInfo> _begun = [];
    private ImmutableList<ProviderTransport> _local = [];
    private int _lastId;

    /// <summary>The references that <c>app content hold</c> has taken, by authority. Used on the main looper only.</summary>
    public Dictionary<string, ContentProviderClient> Held { get; } = [];

    public IEnumerable<ContentProvider> All => _local.Select(transport => transport.Provider);

    public IContentProvider? Local(string? authority) =>
        _local.Find(transport => transport.Info.Authorities.Contains(authority!));

    /// <summary>Only the main looper installs, and not the very provider whose onCreate is asking.</summary>
    public bool CanInstall(string? authority) =>
        Looper.MyLooper == main.Looper && !_begun.Exists(info => info.Authorities.Contains(authority!));

    /// <summary>Creates those that are new, in order, and then publishes them together. Runs on the main looper.</summary>
    public async Task InstallAsync(ProviderLaunch[] providers)
    {
        var published = new List<PublishedProvider>();
        // One's onCreate may have a later one installed before its turn.
        foreach (var (application, info) in providers.Where(
            provider => !_begun.Exists(known => known.Name == provider.Info.Name)))
        {
            _begun.Add(info);
            var package = main.Load(application);
            var provider = package.Instantiate<ContentProvider>(
                info.Name.ClassName, () => new StandInProvider(info.Name), package.Instrumentation.NewProvider);
            provider.Context = package.Application;
            await provider.OnCreateAsync();
            var transport = new ProviderTransport(provider, info, main.Process);
            _local = _local.Add(transport);
            published.Add(new(info.Name, main.Process.Export(transport, typeof(IContentProvider))));
        }
        if (published.Count > 0)
            await (await main.Process.GetServiceAsync<IProviderManager>()).PublishContentProvidersAsync([.. published]);
    }

    public int Add(ContentObserver observer)
    {
        lock (_gate)
        {
            if (!_ids.TryGetValue(observer, out var id))
                _observers[_ids[observer] = id = ++_lastId] = observer;
            return id;
        }
    }

    public int? IdOf(ContentObserver? observer)
    {
        lock (_gate)
            return observer is not null && _ids.TryGetValue(observer, out var id) ? id : null;
    }

    public int? Remove(ContentObserver observer)
    {
        lock (_gate)
            return _ids.Remove(observer, out var id) && _observers.Remove(id) ? id : null;
    }

    public void Dispatch(int id, AndroidUri uri, int originUid)
    {
        lock (_gate)
        {
            if (_observers.TryGetValue(id, out var observer)
                && main.Process.Limits.Admit(observer.Handler?.Looper ?? main.Looper, originUid, "content changes"))
                (observer.Handler ?? new Handler(main.Looper)).Post(() => observer.OnChangeAsync(uri));
        }
    }
}
