using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Services;

/// <summary>The service records, by package uid and by process.</summary>
internal sealed class ServiceMap
{
    private const int IsolatedUids = Uids.LastIsolated - Uids.FirstIsolated + 1;

    private readonly Dictionary<int, Dictionary<ComponentName, ServiceRecord>> _byUid = [];
    private readonly Dictionary<ProcessKey, List<ServiceRecord>> _byHost = [];
    private readonly HashSet<int> _isolated = [];
    private int _nextIsolated;

    public IEnumerable<ServiceRecord> All => _byUid.Values.SelectMany(services => services.Values).OrderBy(service => service.Id);

    /// <summary>The processes whose claims may have changed.</summary>
    public HashSet<ProcessKey> Touched { get; } = [];

    public ServiceRecord? Find(int uid, ComponentName name) => _byUid.GetValueOrDefault(uid)?.GetValueOrDefault(name);

    public ServiceRecord[] OfUid(int uid) =>
        [.. _byUid.GetValueOrDefault(uid)?.Values.OrderBy(service => service.Id).AsEnumerable() ?? []];

    public ServiceRecord[] OfPackage(int uid, string package) =>
        Array.FindAll(OfUid(uid), service => service.Name.Package == package);

    /// <summary>With those that wait for it, and those that have ended but not returned from onDestroy.</summary>
    public ServiceRecord[] In(ProcessKey host) => [.. _byHost.GetValueOrDefault(host) ?? []];

    public void Add(ServiceRecord service) =>
        (_byUid.GetValueOrDefault(service.Uid) ?? (_byUid[service.Uid] = [])).Add(service.Name, service);

    public void Remove(ServiceRecord service)
    {
        if (_byUid[service.Uid].Remove(service.Name) && _byUid[service.Uid].Count == 0)
            _byUid.Remove(service.Uid);
    }

    public void Touch(ServiceRecord service)
    {
        if (service.Host is not null)
            Touched.Add(service.Host);
    }

    /// <summary>Gives it its process; an isolated one gets a new uid each time. False if none is free.</summary>
    public bool Place(ServiceRecord service)
    {
        Unplace(service);
        if ((service.Info.IsolatedProcess ? TakeIsolatedUid(Uids.User(service.Uid)) : service.Uid) is not { } uid)
            return false;
        var host = service.Host = new ProcessKey(service.ProcessName, uid);
        (_byHost.GetValueOrDefault(host) ?? (_byHost[host] = [])).Add(service);
        Touch(service);
        return true;
    }

    public void Unplace(ServiceRecord service)
    {
        if (service.Host is not { } host)
            return;
        Touch(service);
        service.Host = null;
        _isolated.Remove(host.Uid);
        if (_byHost[host].Remove(service) && _byHost[host].Count == 0)
            _byHost.Remove(host);
    }

    /// <summary>They are handed out in turn, so that one is not used again soon.</summary>
    private int? TakeIsolatedUid(int user)
    {
        for (var tried = 0; tried < IsolatedUids; tried++)
        {
            var uid = (user * Uids.PerUser) + Uids.FirstIsolated + _nextIsolated;
            _nextIsolated = (_nextIsolated + 1) % IsolatedUids;
            if (_isolated.Add(uid))
                return uid;
        }
        return null;
    }
}
