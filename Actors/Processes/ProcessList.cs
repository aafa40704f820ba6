using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>The device's app processes: starts and kills them through their records, and tells the other services.</summary>
internal sealed class ProcessList(IActorContext context, SystemContext system, ProcessLog log)
{
    private const string Tag = ActivityManagerService.Tag;

    /// <summary>Every life whose record has not ended, including those that were killed.</summary>
    private readonly Dictionary<long, ProcessEntry> _bySequence = [];

    /// <summary>The latest life of each process, by uid and then name.</summary>
    private readonly Dictionary<int, Dictionary<string, ProcessEntry>> _latest = [];
    private long _lastSequence;

    public ProcessPriorities Priorities { get; } = new();

    public IEnumerable<ProcessEntry> All => _bySequence.Values.Where(IsLive).OrderBy(entry => entry.StartSequence);

    public ProcessEntry? Find(ProcessKey key) => Latest(key) is { } entry && IsLive(entry) ? entry : null;

    public ProcessEntry? Find(long startSequence) => _bySequence.GetValueOrDefault(startSequence) is { } entry && IsLive(entry) ? entry : null;

    public ProcessEntry[] OfUid(int uid) => [.. _latest.GetValueOrDefault(uid)?.Values.Where(IsLive) ?? []];

    public void AddSystemProcess(int pid, IActorRef thread)
    {
        var entry = new ProcessEntry(ProcessKey.System, "android", ++_lastSequence, ActorRefs.Nobody)
        {
            Pid = pid,
            Fixed = new ProcessClaim(OomAdj.System, ProcState.Persistent, "fixed", "it is system_server"),
        };
        Add(entry);
        system.Relay(new ProcessAttached(entry.Process = new AppProcess(entry.Key, pid, entry.StartSequence, entry.Package, thread)));
    }

    public void Start(StartProcess request)
    {
        if (Find(request.Key) is not null)
            return;
        var (sequence, predecessor) = (++_lastSequence, Latest(request.Key)?.Record);
        var record = context.ActorOf(
            Spawn.SystemActor(() => new ProcessRecord(system, request, sequence, predecessor)), $"{Spawn.Name(request.Key.Name)}-{sequence}");
        Add(new ProcessEntry(request.Key, request.Package.Name, sequence, record));
    }

    /// <summary>The process counts as dead from here on, though its record waits for the real end.</summary>
    /// <param name="entry">The process.</param>
    /// <param name="reason">For the log.</param>
    /// <param name="cause">The same in plain words, where the log's is not.</param>
    public void Kill(ProcessEntry entry, string reason, string? cause = null)
    {
        if (!IsLive(entry) || entry.Key == ProcessKey.System)
            return;
        var priority = Priorities.Of(entry);
        (entry.KilledAt, entry.DeathCause) = (priority, cause ?? $"the activity manager killed it ({reason})");
        if (entry.Pid != 0)
        {
            log.Info(Tag, $"Killing {entry.Pid}:{entry.Key} (adj {priority.Adj}): {reason}");
            log.Event("am_kill", Uids.User(entry.Key.Uid), entry.Pid, entry.Key.Name, priority.Adj, reason);
        }
        entry.Record.Tell(new Signal());
        Announce(entry);
    }

    public void OnEnded(long startSequence, string? forkFailure)
    {
        if (!_bySequence.Remove(startSequence, out var entry))
            return;
        var (name, uid) = entry.Key;
        if (Latest(entry.Key) == entry && _latest[uid].Remove(name) && _latest[uid].Count == 0)
            _latest.Remove(uid);
        var priority = entry.KilledAt ?? Priorities.Of(entry);
        if (forkFailure is not null)
            log.Error(Tag, $"Failure starting process {name}: {forkFailure}");
        else if (IsLive(entry))
            log.Info(Tag, $"Process {name} (pid {entry.Pid}) has died: {ProcessDump.AdjLabel(priority.Adj)} {ProcessDump.StateLabel(priority.State)}");
        if (entry.Pid != 0)
            log.Event("am_proc_died", Uids.User(uid), entry.Pid, name, priority.Adj, (int)priority.State);
        if (!IsLive(entry))
            return;
        entry.DeathCause ??= forkFailure ?? "it was killed by a signal, or its node was lost";
        Announce(entry);
    }

    private static bool IsLive(ProcessEntry entry) => entry.KilledAt is null;

    private ProcessEntry? Latest(ProcessKey key) => _latest.GetValueOrDefault(key.Uid)?.GetValueOrDefault(key.Name);

    private void Add(ProcessEntry entry)
    {
        if (!_latest.TryGetValue(entry.Key.Uid, out var ofUid))
            _latest[entry.Key.Uid] = ofUid = [];
        ofUid[entry.Key.Name] = _bySequence[entry.StartSequence] = entry;
    }

    private void Announce(ProcessEntry entry) =>
        system.Relay(entry.Process is { } process ? new ProcessDied(process, entry.DeathCause!) : new ProcessStartFailed(entry.Key, entry.DeathCause!));
}
