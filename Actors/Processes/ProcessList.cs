using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>The device's app processes: starts and kills them through their records, and tells the other services.</summary>
/// <param name="context">The activity manager's.</param>
/// <param name="system">system_server.</param>
/// <param name="log">Its log.</param>
/// <param name="priorities">Told of each process that comes or goes.</param>
/// <param name="gone">Called for each life that has ended, once the other services have been told.</param>
internal sealed class ProcessList(
    IActorContext context, SystemContext system, ProcessLog log, ProcessPriorities priorities, Action<ProcessEntry> gone)
{
    private const string Tag = ActivityManagerService.Tag;

    private static readonly ProcessClaim PersistentApp =
        new(OomAdj.Persistent, ProcState.Persistent, "fixed", "it is a system app with android:persistent");

    /// <summary>Every life whose record has not ended, including those that were killed.</summary>
    private readonly Dictionary<long, ProcessEntry> _bySequence = [];

    /// <summary>The latest life of each process, by uid and then name.</summary>
    private readonly Dictionary<int, Dictionary<string, ProcessEntry>> _latest = [];

    /// <summary>Isolated processes have uids of their own, so they are also kept by their package.</summary>
    private readonly Dictionary<(string Package, int User), HashSet<ProcessEntry>> _isolated = [];
    private long _lastSequence;

    public ProcessPriorities Priorities => priorities;

    /// <summary>Whether the limits and the memory are to be looked at after this message.</summary>
    public bool NeedsReview { get; set; }

    public IEnumerable<ProcessEntry> All => _bySequence.Values.Where(IsLive).OrderBy(entry => entry.StartSequence);

    public static bool IsLive(ProcessEntry entry) => entry.LastPriority is null;

    /// <summary>The process that Android keeps running for the package; null for all but persistent system apps.</summary>
    public static ProcessKey? PersistentKey(InstalledPackage? package) =>
        package is { IsSystem: true, Info.Persistent: true, IsEnabled: true, Uid: < Uids.PerUser }
            ? new(package.Info.ProcessName, package.Uid)
            : null;

    public ProcessEntry? Find(ProcessKey key) => Latest(key) is { } entry && IsLive(entry) ? entry : null;

    public ProcessEntry? Find(long startSequence) =>
        _bySequence.GetValueOrDefault(startSequence) is { } entry && IsLive(entry) ? entry : null;

    public ProcessEntry[] OfUid(int uid) => [.. _latest.GetValueOrDefault(uid)?.Values.Where(IsLive) ?? []];

    /// <summary>The processes that run any of its components.</summary>
    public ProcessEntry[] Of(InstalledPackage? package) => package is null ? [] :
    [
        .. OfUid(package.Uid).Where(entry =>
            entry.Package == package.Name || package.Info.Components.Any(component => component.ProcessName == entry.Key.Name)),
        .. _isolated.GetValueOrDefault((package.Name, Uids.User(package.Uid))) ?? [],
    ];

    public void Review() => NeedsReview = true;

    public void AddSystemProcess(int pid, IActorRef thread)
    {
        var entry = new ProcessEntry(ProcessKey.System, "android", ++_lastSequence, ActorRefs.Nobody)
        {
            Pid = pid,
            Fixed = new ProcessClaim(OomAdj.System, ProcState.Persistent, "fixed", "it is system_server"),
        };
        Add(entry);
        entry.Process = new AppProcess(entry.Key, pid, entry.StartSequence, entry.Package, thread);
        priorities.OnAttached(entry);
        system.Relay(new ProcessAttached(entry.Process));
    }

    public void Start(StartProcess request)
    {
        if (Find(request.Key) is not null)
            return;
        var (sequence, predecessor) = (++_lastSequence, Latest(request.Key)?.Record);
        var record = context.ActorOf(
            Spawn.SystemActor(() => new ProcessRecord(system, request, sequence, predecessor)),
            $"{Spawn.Name(request.Key.Name)}-{sequence}");
        var entry = new ProcessEntry(request.Key, request.Package.Name, sequence, record)
        {
            Fixed = request.Key == PersistentKey(request.Package) ? PersistentApp : null,
        };
        Add(entry);
        // The claims of an earlier life must be withdrawn before this one is judged by them.
        CallRoll(entry);
    }

    public void CallRoll(ProcessEntry entry)
    {
        entry.NeedsRollCall = false;
        entry.RollCalls++;
        system.Relay(new RollCall(entry.StartSequence));
    }

    /// <summary>The process counts as dead from here on, though its record waits for the real end.</summary>
    /// <param name="entry">The process.</param>
    /// <param name="reason">For the log.</param>
    /// <param name="cause">The same in plain words, where the log's is not.</param>
    public void Kill(ProcessEntry entry, string reason, string? cause = null)
    {
        if (!IsLive(entry) || entry.Key == ProcessKey.System)
            return;
        entry.KilledByManager = true;
        if (entry.Pid != 0)
        {
            var adj = priorities.Of(entry).Adj;
            log.Info(Tag, $"Killing {entry.Pid}:{entry.Key} (adj {adj}): {reason}");
            log.Event("am_kill", Uids.User(entry.Key.Uid), entry.Pid, entry.Key.Name, adj, reason);
            Kernel.Of(context.System).Metrics?.Killed(entry.Key.Name, reason);
        }
        SendSignal(entry, cause ?? $"the activity manager killed it ({reason})");
    }

    /// <summary>A kill that Android's activity manager would only hear of afterwards, and log as a death.</summary>
    public void SendSignal(ProcessEntry entry, string cause)
    {
        entry.Record.Tell(new Signal());
        Retire(entry, cause);
    }

    public void OnEnded(ProcessRecord.Ended ended)
    {
        if (!_bySequence.Remove(ended.StartSequence, out var entry))
            return;
        var (name, uid) = entry.Key;
        if (Latest(entry.Key) == entry && _latest[uid].Remove(name) && _latest[uid].Count == 0)
            _latest.Remove(uid);
        var (adj, state, _) = priorities.Of(entry);
        if (ended.ForkFailure is not null)
            log.Error(Tag, $"Failure starting process {name}: {ended.ForkFailure}");
        else if (!entry.KilledByManager)
            log.Info(Tag, $"Process {name} (pid {entry.Pid}) has died: {Labels.Adj(adj)} {Labels.State(state)}");
        if (entry.Pid != 0)
            log.Event("am_proc_died", Uids.User(uid), entry.Pid, name, adj, (int)state);
        if (IsLive(entry))
            Retire(entry, entry.DeathCause ?? ended.Cause);
    }

    private ProcessEntry? Latest(ProcessKey key) => _latest.GetValueOrDefault(key.Uid)?.GetValueOrDefault(key.Name);

    private void Add(ProcessEntry entry)
    {
        if (!_latest.TryGetValue(entry.Key.Uid, out var ofUid))
            _latest[entry.Key.Uid] = ofUid = [];
        ofUid[entry.Key.Name] = _bySequence[entry.StartSequence] = entry;
        var owner = (entry.Package, Uids.User(entry.Key.Uid));
        if (Uids.IsIsolated(entry.Key.Uid) && !_isolated.TryAdd(owner, [entry]))
            _isolated[owner].Add(entry);
    }

    private void Retire(ProcessEntry entry, string cause)
    {
        var owner = (entry.Package, Uids.User(entry.Key.Uid));
        if (_isolated.TryGetValue(owner, out var isolated) && isolated.Remove(entry) && isolated.Count == 0)
            _isolated.Remove(owner);
        (entry.DeathCause, NeedsReview) = (cause, true);
        priorities.OnGone(entry);
        system.Relay(entry.Process is { } process
            ? new ProcessDied(process, cause) { Adj = priorities.Of(entry).Adj }
            : new ProcessStartFailed(entry.Key, cause));
        gone(entry);
    }
}
