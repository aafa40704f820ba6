using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>
/// What a <see cref="ComponentManager"/> knows of the running processes, and what it asks of the activity manager.
/// </summary>
internal sealed class ComponentHosts(SystemContext system, BinderThread thread, string source, Func<int, PackageIndex> packages)
{
    private readonly Dictionary<ProcessKey, AppProcess> _byKey = [];
    private readonly Dictionary<CallingIdentity, AppProcess> _byIdentity = [];
    private readonly Dictionary<ProcessKey, ImmutableArray<ProcessClaim>> _claimed = [];

    public ProcessLog Log => new(thread.Process);

    public TimeSpan Now => thread.Process.Kernel.Clock.Uptime;

    public PackageIndex PackagesOf(int uid) => packages(uid);

    public AppProcess? Find(ProcessKey key) => _byKey.GetValueOrDefault(key);

    public AppProcess? Find(CallingIdentity caller) => _byIdentity.GetValueOrDefault(caller);

    public T ThreadOf<T>(AppProcess process) where T : class => thread.Process.ProxyOf<T>(process.Thread);

    public IDisposable After(TimeSpan delay, Action action) => thread.After(delay, action);

    public void Note(object message)
    {
        if (message is ProcessAttached(var attached))
            _byKey[attached.Key] = _byIdentity[new(attached.Key.Uid, attached.Pid)] = attached;
        else if (message is ProcessDied(var dead, _) && _byIdentity.Remove(new(dead.Key.Uid, dead.Pid)) && Find(dead.Key) == dead)
            _byKey.Remove(dead.Key);
    }

    /// <summary>A component of the package is about to run, which ends its stopped state.</summary>
    public void Unstop(InstalledPackage package)
    {
        if (package.Stopped)
            system.PackageManager.Tell(new SetPackageStopped(package.Name, package.Uid, false));
    }

    public void Start(ProcessKey key, InstalledPackage package, string type, ComponentName component, bool fromBackground) =>
        Tell(new StartProcess(key, package, type, component) { FromBackground = fromBackground });

    /// <summary>Sends the claims if they have changed.</summary>
    public void Claim(ProcessKey key, ImmutableArray<ProcessClaim> claims)
    {
        if (claims.SequenceEqual(_claimed.GetValueOrDefault(key, [])))
            return;
        if (claims.IsEmpty)
            _claimed.Remove(key);
        else
            _claimed[key] = claims;
        Tell(new SetClaims(key, source, claims));
    }

    public void Tell(object message) => system.ActivityManager.Tell(message);
}
